"""Nodes for a sum or an integral, with a bound on all that those nodes do not see.

No sample is taken as evidence of what lies between samples. The body is enclosed over whole ranges of its
variable, for all points of a sweep at once:

    intervals    its values on a real range: what is negligible, and what a kink can cost
    discs        its size on a complex disc, which bounds the error of Gauss's rule
    envelopes    a power law that bounds it towards an end, or towards infinity

`quadrature` and `summation` choose the nodes. Throughout, nan says that nothing is known. The work is in
doubles, rounded outwards, and so rests on the accuracy of NumPy's and SciPy's functions.

>>> from symcovert import emit
>>> round(emit("Integral(exp(-t^3), (t, 0, x))", given="x > 0")(x=1.0), 12)
0.80751118214
"""
