"""Exact arithmetic on factored forms. The kernel trusts it."""
