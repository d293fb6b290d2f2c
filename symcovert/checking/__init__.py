"""One claim to one `Result`. `api.check` has a worker of `pool` run `decide`, under a time limit.

>>> from symcovert.checking.api import check
>>> print(check("x^2 > 0").verdict)
refuted
"""
