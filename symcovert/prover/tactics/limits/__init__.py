"""Tactics for limits and derivatives. `tactics.binders` holds the order in which they are tried."""
