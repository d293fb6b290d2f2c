"""LaTeX as an author would type it. It needs only amsmath and amssymb."""

from symcovert.language.latex.api import latex
from symcovert.language.latex.notebook import notebook_latex

__all__ = ["latex", "notebook_latex"]
