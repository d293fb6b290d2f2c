"""Tactics for probabilities and means. `means.evaluate_mean` holds the order in which they are tried.

>>> from symcovert import check
>>> print(check("Probability(X > Y) == 1/2", given="X, Y ~ Exponential(mean=1)").verdict)
proved
"""
