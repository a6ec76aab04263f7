"""Long random traffic on the compiled engine, against the model."""
