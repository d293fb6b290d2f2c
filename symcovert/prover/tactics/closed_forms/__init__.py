"""What the tactics for integrals and for sums share: bodies, the tables of facts, and what has been tried."""
