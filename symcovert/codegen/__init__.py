"""Stable numeric code from a formula."""
