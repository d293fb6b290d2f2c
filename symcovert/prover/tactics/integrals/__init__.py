"""Tactics for integrals. `integration.integrate` holds the order in which they are tried."""
