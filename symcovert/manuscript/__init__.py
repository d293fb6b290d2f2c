r"""LaTeX manuscripts to claims, in stages: `tex`, `document`, `maths`, `meaning` and `judging`.

>>> from symcovert.manuscript.api import parse_latex
>>> parse_latex(r"\sin^2 x")
sin(x)**2
"""
