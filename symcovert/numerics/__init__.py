"""Values at points. Only `rigorous` is trusted: `search` finds a counterexample, with the help of `estimates`
and `toolbox`, and `rigorous.refutation` checks it afresh.

>>> from symcovert import evaluate
>>> round(float(evaluate("Q(x)", at={"x": 1})), 6)
0.158655
"""
