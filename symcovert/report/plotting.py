"""What every plot shares: its look, and its bytes."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import style
from matplotlib.figure import Figure

from symcovert.language.files import SIGNATURE

COLUMN = 252 / 72.27  # inches

# Dark and light, so that the two stay apart in greyscale. Lines differ in their dashes as well.
BLUE, ORANGE, GREY = "#12407a", "#d9730d", "#666666"

_LOOK: dict[str, Any] = {
    "font.family": "STIXGeneral",  # it comes with Matplotlib, and matches Times
    "mathtext.fontset": "stix",
    "font.size": 9,
    "legend.fontsize": 8,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.use_mathtext": True,
    "grid.color": "#e2e2e2",
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "hatch.linewidth": 0.4,
    "legend.framealpha": 1,
    "legend.edgecolor": "#cccccc",
    "legend.fancybox": False,
    "figure.constrained_layout.use": True,
    "savefig.dpi": 600,
    "pdf.fonttype": 42,  # IEEE refuses Type 3 fonts
    "svg.hashsalt": "symcovert",
}
# With no date in it, a file changes only when its content does.
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


@contextmanager
def house_style() -> Iterator[None]:
    """Draw and save within this. The user's own Matplotlib settings neither apply nor change."""
    with style.context(["default", _LOOK]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a symbol's name may be in any script
        yield


def to_bytes(figure: Figure, kind: str, *, signed: bool = False, **options: Any) -> bytes:
    """One that is `signed` can be told from the user's own figures, and so be replaced."""
    buffer = io.BytesIO()
    signature = {"Software" if kind == "png" else "Creator": SIGNATURE} if signed else {}
    figure.savefig(buffer, format=kind, metadata=_UNDATED.get(kind, {}) | signature, **options)
    return buffer.getvalue()
