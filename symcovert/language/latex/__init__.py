r"""LaTeX as an author would type it. It needs only amsmath and amssymb.

>>> print(latex("exp(x)/2"))
\frac{e^x}{2}
"""

from symcovert.language.latex.api import latex
from symcovert.language.latex.notebook import notebook_latex

__all__ = ["latex", "notebook_latex"]
