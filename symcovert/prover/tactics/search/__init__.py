"""The search itself: its state, what it knows and guesses, and the algebra that every tactic shares.

>>> from symcovert import check
>>> print(check("exp(x)*exp(-x) == 1").verdict)
proved
"""
