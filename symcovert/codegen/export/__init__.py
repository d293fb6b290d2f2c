"""Source code that needs no symcovert: `standalone` writes it, and `audit` measures where it falls short.

>>> from symcovert import emit
>>> from symcovert.codegen.export.standalone import write_source
>>> "expm1" in write_source(emit("exp(x) - 1"), "matlab", "f")
True
"""
