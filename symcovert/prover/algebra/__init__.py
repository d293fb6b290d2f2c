"""Exact arithmetic on factored forms. The kernel trusts it."""

from symcovert.prover.algebra import forms as forms  # first, since it and the others refer to each other
