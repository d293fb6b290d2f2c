"""The bundled proof files, which live beside the package in a checkout and inside it in a wheel."""

from pathlib import Path

_shipped = Path(__file__).with_suffix("")
__path__ = [str(_shipped if _shipped.is_dir() else _shipped.parent.with_name("proofs"))]
