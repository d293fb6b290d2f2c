"""Property tests for formulas and claims."""
