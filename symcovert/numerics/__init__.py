"""Enclosures, quadrature, sampling and the search for counterexamples."""
