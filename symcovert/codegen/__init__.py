"""Stable numeric code. `api.emit` has `rewrite` find a stable form, which `run` computes and `export` prints.

>>> from symcovert.codegen.api import emit
>>> emit("1 - exp(-x)")(x=1e-20)
1e-20
"""
