"""Tactics for sums. `summing.sum_up` holds the order in which they are tried."""
