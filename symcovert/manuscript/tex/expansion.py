r"""Follows macros, `\input` and simple conditionals, and leaves the tokens that TeX would typeset."""

from collections.abc import Callable
from pathlib import Path

from symcovert.language.errors import InputError
from symcovert.language.files import is_tex_report
from symcovert.manuscript.tex import size_limits
from symcovert.manuscript.tex.files import DISK, Files
from symcovert.manuscript.tex.macros import DEFINERS, PACKAGE_MACROS, Macro, Macros
from symcovert.manuscript.tex.sources import Source, read_source
from symcovert.manuscript.tex.tokens import Stream, Token, text_of, tokenize

_INPUTS = frozenset({r"\input", r"\include", r"\subfile", r"\subfileinclude"})
_IMPORTS = frozenset(
    rf"\{sub}{name}" for sub in ("", "sub") for name in ("import", "inputfrom", "includefrom")
)
_CONDITIONALS = frozenset(
    rf"\if{test}"
    for test in ("", "x", "num", "dim", "odd", "case", "cat", "defined", "csname", "mmode", "pdf", "xetex")
)
_FIGURES = frozenset({".pdf_tex", ".pdf_t", ".pstex_t", ".tikz", ".pgf", ".eps_tex", ".bbl"})
# Commands that shape the document keep their meaning, however the author restyles them.
_STRUCTURAL = frozenset(
    rf"\{name}"
    for name in ("section", "subsection", "subsubsection", "label", "eqref", "ref", "item", "par", "\\")
)


class Expander:
    """Macros defined in one source stay defined for the next. Files are followed only from a `folder`.

    A file outside the `project` folder, which by default is that one, is read with a warning.
    """

    def __init__(self, folder: Path | None = None, project: Path | None = None, files: Files = DISK):
        self.folder, self.project, self.files = folder, project or folder, files
        self.sources: dict[Path, Source] = {}  # each file that was read, by its real path
        self.macros: Macros = {}
        self.warnings: list[str] = []
        self._switches = {r"\iftrue": True, r"\iffalse": False}
        self._shadowed: list[dict[str, Macro | None]] = []  # what each open environment has redefined
        self._open_files: list[Path] = []
        self._missing: set[str] = set()
        self._files = self._characters = self._produced = 0
        self.expand(Source(PACKAGE_MACROS))
        self._packaged = dict(self.macros)

    def expand_file(self, path: Path) -> list[Token]:
        source = read_source(path, self.files)
        # A report that a paper prints as its appendix quotes claims, false ones too, and makes none.
        if self._open_files and is_tex_report(source.text):
            return []
        self.sources[self.files.real(path)] = source
        self._open_files.append(self.files.real(path))
        try:
            return self.expand(source)
        finally:
            self._open_files.pop()

    def expand(self, source: Source, to_tokens: Callable[[Source], list[Token]] = tokenize) -> list[Token]:
        self._characters += len(source.text)
        if self._characters > size_limits.MAX_CHARACTERS:
            limit = f"the limit is {size_limits.MAX_CHARACTERS} characters in all"
            raise InputError(f"{source.name}: the text is too long ({limit})")
        stream = Stream(to_tokens(source))
        output: list[Token] = []
        branches: list[bool] = []  # for each open conditional, whether its outcome is known
        floor, spent, outermost = len(stream.pending), 0, ""
        while stream.pending:
            token = stream.pending.pop()
            if token.text[0] != "\\":
                output.append(token)
                continue
            if len(stream.pending) < floor:  # the token is the file's own, not some macro's
                floor, spent, outermost = len(stream.pending), 0, token.text
            if macro := self._macro_at(token, stream):
                body = macro.expand(token, stream)
                floor = min(floor, len(stream.pending))
                spent += len(body) + 1
                self._limit_expansion(len(body) + 1, spent, outermost, token)
                stream.push(body)
            elif token.text == r"\endinput":
                break
            elif not (self._define(token, stream) or self._branch(token, stream, branches)):
                output += self._follow(token, stream)
        return output

    def _limit_expansion(self, produced: int, spent: int, name: str, token: Token) -> None:
        self._produced += produced
        if spent > size_limits.MAX_EXPANSION:
            raise token.error(
                f"the macro {name} loops, or expands to over {size_limits.MAX_EXPANSION} tokens"
            )
        if self._produced > size_limits.MAX_MACRO_OUTPUT:
            raise token.error(
                f"macros expand to too much (the limit is {size_limits.MAX_MACRO_OUTPUT} tokens)"
            )

    def _macro_at(self, token: Token, stream: Stream) -> Macro | None:
        if token.text not in (r"\begin", r"\end"):
            return None if token.frozen else self.macros.get(token.text)
        name = stream.argument()
        if macro := self.macros.get(f"{token.text}{{{text_of(name)}}}"):
            return macro
        stream.push([token._replace(text="{"), *name, token._replace(text="}")])
        if text_of(name) == "document":
            return None
        if token.text == r"\begin":
            self._shadowed.append({})
        elif self._shadowed:
            for command, earlier in self._shadowed.pop().items():
                self.macros.pop(command, None)
                self.macros |= {command: earlier} if earlier else {}
        return None

    def _define(self, token: Token, stream: Stream) -> bool:
        if token.text == r"\newif":
            self._switches[stream.word()] = False
            return True
        for ending, state in (("true", True), ("false", False)):
            switch = rf"\if{token.text[1:].removesuffix(ending)}"
            if token.text.endswith(ending) and switch in self._switches:
                self._switches[switch] = state
                return True
        if token.text not in DEFINERS:
            return False
        own = self.macros
        if token.text == r"\providecommand":
            own = {name: macro for name, macro in own.items() if macro is not self._packaged.get(name, 0)}
        for name, macro in DEFINERS[token.text](stream, own).items():
            # A \def may replace one of TeX's own, as pictures do with \alpha.
            is_local = token.text == r"\def" or (
                name in self.macros and token.text not in (r"\gdef", r"\xdef")
            )
            if self._shadowed and is_local:
                self._shadowed[-1].setdefault(name, self.macros.get(name))
            if name not in _STRUCTURAL:
                self.macros[name] = macro
        return True

    def _branch(self, token: Token, stream: Stream, branches: list[bool]) -> bool:
        """Skip the branch not taken. If the outcome is not known, both are read and the command stays."""
        if self._is_conditional(token):
            state = self._switches.get(token.text)
            if token.text == r"\if" and stream.take("0"):
                state = False
            if state is not False or _skip_branch(stream, token, self._is_conditional) == r"\else":
                branches.append(state is not None)
            return state is not None
        if token.text == r"\else" and branches and branches[-1]:
            _skip_branch(stream, token, self._is_conditional)
            return branches.pop()
        return token.text == r"\fi" and bool(branches) and branches.pop()

    def _is_conditional(self, token: Token) -> bool:
        name = token.text
        return name in self._switches or name in _CONDITIONALS or name.startswith(r"\ifCLASS")

    def _follow(self, token: Token, stream: Stream) -> list[Token]:
        """What a command that is no macro leaves: a file's tokens, or else itself."""
        if self.folder is None:
            return [token]
        if token.text in (r"\usepackage", r"\RequirePackage"):
            stream.optional()
            for name in stream.word().split(","):
                path = next(filter(self.files.exists, [self.folder / f"{name.strip()}.sty"]), None)
                if path and self.files.real(path) not in self._open_files:
                    self._enter(path, token)
            return []
        if token.text == r"\documentclass":
            return self._borrowed_preamble(token, stream)
        if token.text in _IMPORTS:
            stream.take("*")
            name = f"{stream.word() or '.'}/{self._file_name(stream)}"
        elif token.text in _INPUTS:
            name = self._file_name(stream)
        else:
            return [token]
        if Path(name).suffix in _FIGURES:
            return []
        if (path := self._find(name, token)) is None:
            if name not in self._missing:
                self.warnings.append(
                    f"{token.place}: {token.text}{{{name}}} is not found, so it is not checked"
                )
            self._missing.add(name)
            return []
        return document_body(self._enter(path, token))

    def _find(self, name: str, token: Token) -> Path | None:
        folders = filter(None, (self.folder, Path(token.source.name).parent))
        places = (folder / f"{name}{suffix}" for folder in folders for suffix in (".tex", ""))
        return next(filter(self.files.exists, places), None)

    def _borrowed_preamble(self, token: Token, stream: Stream) -> list[Token]:
        """A chapter of the class `subfiles` that is read alone takes the macros of its main file."""
        main = text_of(stream.optional() or [])
        path = self._find(main, token) if stream.word() == "subfiles" else None
        if path is None or self.files.real(path) in self._open_files:
            return []
        source = read_source(path, self.files)
        self._open_files.append(self.files.real(path))
        try:
            return _directives(self.expand(source, _preamble_tokens))
        finally:
            self._open_files.pop()

    def _file_name(self, stream: Stream) -> str:
        parts = stream.argument() if stream.peek() == "{" else _bare_name(stream)
        for _ in range(3):  # a folder is often kept in a macro
            parts = [part for t in parts for part in (self.macros.get(t.text) or Macro([t])).body][:500]
        return "".join(map(_as_typed, parts)).strip().replace('"', "")

    def _enter(self, path: Path, token: Token) -> list[Token]:
        self._files += 1
        if self.files.real(path) in self._open_files:
            raise token.error(f"{token.text} loops: {path.name} is already being read")
        if len(self._open_files) > size_limits.MAX_INPUT_DEPTH:
            raise token.error(
                f"files are nested too deeply (the limit is {size_limits.MAX_INPUT_DEPTH} levels)"
            )
        if self._files > size_limits.MAX_FILES:
            raise token.error(f"too many files are read (the limit is {size_limits.MAX_FILES})")
        real = self.files.real(path)
        if (
            self.project
            and real not in self.sources
            and not real.is_relative_to(self.files.real(self.project))
        ):
            self.warnings.append(
                f"{token.place}: {token.text} reads {real}, which is outside the project's folder"
            )
        return self.expand_file(path)


def document_body(tokens: list[Token]) -> list[Token]:
    """What stands in the `document` environment, or everything if there is none."""
    start = 0
    for index, token in enumerate(tokens):
        if _bounds_document(tokens, index):
            if token.text == r"\end":
                return _directives(tokens[:start]) + tokens[start:index]
            start = index + 11
    return _directives(tokens[:start]) + tokens[start:]


def _preamble_tokens(source: Source) -> list[Token]:
    tokens = tokenize(source)
    return tokens[: next((at for at in range(len(tokens)) if _bounds_document(tokens, at)), len(tokens))]


def _bounds_document(tokens: list[Token], at: int) -> bool:
    return tokens[at].text in (r"\begin", r"\end") and text_of(tokens[at + 1 : at + 11]) == "{document}"


def _directives(tokens: list[Token]) -> list[Token]:
    return [token for token in tokens if token.text[0] == "%"]


def _skip_branch(stream: Stream, opener: Token, opens: Callable[[Token], bool]) -> str:
    depth = 0
    while stream:
        token = stream.pop()
        if depth == 0 and token.text in (r"\else", r"\fi"):
            return token.text
        if token.text == r"\newif":
            stream.argument()
        depth += opens(token) - (token.text == r"\fi")
    raise opener.error(rf"this {opener.text} has no \fi")


def _bare_name(stream: Stream) -> list[Token]:
    name = stream.argument()
    while stream and stream.pending[-1].text[0] not in " \\}%":
        name.append(stream.pop())
    return name


def _as_typed(token: Token) -> str:
    """A Greek letter in a file's name is not a command."""
    character = token.source.text[token.offset]
    return token.text if character.isascii() else character
