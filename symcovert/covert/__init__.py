"""Covert communication: formulas, fading laws, wardens, design and simulation."""
