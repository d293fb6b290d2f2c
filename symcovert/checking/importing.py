"""Runs proof files as modules that can import their neighbours."""

import codecs
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path
from types import CodeType, ModuleType

from symcovert import proofs

BUNDLED = Path(proofs.__path__[0]).resolve()
_OWN_FOLDER = "_proof_folder"  # the package that `from .lemmas import ...` starts from
# The marks of UTF-32 come first, since one of them begins with a mark of UTF-16.
_BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}


def read_program(path: Path) -> str | bytes:
    """Text if it is in an encoding that Python itself would not read, and otherwise bytes."""
    data = path.read_bytes()
    encoding = next((name for marks, name in _BYTE_ORDER_MARKS.items() if data.startswith(marks)), None)
    return data.decode(encoding) if encoding else data


class _Loader(SourceFileLoader):
    """Runs a file once, by whatever names it is imported, and leaves no cache beside it."""

    def __init__(self, name: str, path: Path, finished: dict[Path, ModuleType]):
        super().__init__(name, str(path))
        self.key, self.finished = path, finished

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        return self.finished.get(self.key)

    def exec_module(self, module: ModuleType) -> None:
        if self.key not in self.finished:
            super().exec_module(module)
            self.finished[self.key] = module

    def get_code(self, fullname: str) -> CodeType:
        return compile(read_program(Path(self.path)), self.path, "exec", dont_inherit=True)


class Importer:
    """Unlike a new entry in sys.path, this hides no standard module and leaves no name taken."""

    def __init__(self) -> None:
        self.finished: dict[Path, ModuleType] = {}  # a file comes after those that it imports
        self._folders: list[str] = []
        self._packages: set[str] = set()

    def run(self, path: Path, root: Path) -> None:
        """Run a file, which may import from its own folder and from `root`."""
        path = path.resolve()
        with self._searching([str(path.parent), str(root.resolve())]):
            if path.is_relative_to(BUNDLED):
                name = ".".join((proofs.__name__, *path.relative_to(BUNDLED).with_suffix("").parts))
                self.finished.setdefault(path, import_module(name))
                return
            name = f"{_OWN_FOLDER}.{path.stem.replace('.', '_')}"
            loader = _Loader(name, path, self.finished)
            spec = ModuleSpec(name, loader, origin=str(path))
            spec.has_location = True
            sys.modules[name] = module_from_spec(spec)
            loader.exec_module(sys.modules[name])

    @contextmanager
    def _searching(self, folders: list[str]) -> Iterator[None]:
        self._folders, self._packages = folders, {_OWN_FOLDER}
        sys.modules[_OWN_FOLDER] = ModuleType(_OWN_FOLDER)
        sys.modules[_OWN_FOLDER].__path__ = folders[:1]
        PathFinder.invalidate_caches()
        sys.meta_path.insert(0, self)
        try:
            yield
        finally:
            sys.meta_path.remove(self)
            for name in [name for name in sys.modules if name.partition(".")[0] in self._packages]:
                del sys.modules[name]

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        top = name.partition(".")[0]
        if path is None and name not in sys.stdlib_module_names:
            spec = PathFinder.find_spec(name, self._folders)
            # A plain folder yields to an installed package, as it does in Python's own search.
            if spec is None or (spec.origin is None and PathFinder.find_spec(name)):
                return None
            self._packages.add(top)
        elif top in self._packages or name.startswith(f"{proofs.__name__}."):
            spec = PathFinder.find_spec(name, path)
        else:
            return None
        if spec and spec.origin and spec.origin.endswith(".py"):
            spec.loader = _Loader(name, Path(spec.origin).resolve(), self.finished)
        return spec
