"""Tactics for the sign of a form. `choice` holds the order in which they are tried."""
