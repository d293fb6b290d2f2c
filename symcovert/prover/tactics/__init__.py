"""The search for a proof. Nothing here is trusted: a tactic can only ask the kernel to apply a rule.

`solver` sends each goal to `signs` or `binders`, and that to `integrals`, `sums` or `limits`.

>>> from symcovert import check
>>> print(check("Increasing(x + exp(x), x)").verdict)
proved
"""
