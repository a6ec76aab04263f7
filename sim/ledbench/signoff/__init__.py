"""Sign-off: the test plan, coverage, proofs and mutants of each chip, judged and reported."""
