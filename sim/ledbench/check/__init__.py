"""`ledbench check`: play a capture to a chip's model, and report what the chip made of it."""
