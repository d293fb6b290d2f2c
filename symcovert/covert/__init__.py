"""The field: `Formula`, the `paper`'s formulas, `Fading`, `Model`, the robust `design`, and `simulation`.

>>> from symcovert.covert.model import design
>>> design(u_w=0.1).binding
'covertness'
"""
