"""What an expression does for all t from some start on, with every error bounded by an explicit number.

This is how the ends of an integral, the tail of a series and a limit are enclosed. An `Expander` turns a
tree into an `Expansion`: a short sum of `Scale`s, such as t^2*log(t)*exp(-t), whose last coefficient is an
interval. `tails` integrates or adds one up. A refutation trusts all of it, and a proof none of it.

>>> from symcovert import evaluate
>>> print(evaluate("Limit(x*sin(1/x), x, oo)", digits=6))
1.0
"""
