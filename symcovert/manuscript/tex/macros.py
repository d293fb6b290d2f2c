"""The author's macros: how each kind is defined, and what one use stands for."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from symcovert.manuscript.tex.sources import Source
from symcovert.manuscript.tex.tokens import Stream, Token, text_of, tokenize

# A body that programs TeX cannot be followed without running it, so its macro stays an unknown command.
_PROGRAMMING = re.compile(
    r"\\(if(?!f$)\w*|If\w*|expandafter|csname|futurelet|loop|mathchoice|mathpalette|@|[egx]def|catcode)$"
)

Reader = Callable[[Stream], list[Token]]


@dataclass(frozen=True)
class Macro:
    body: list[Token]
    readers: tuple[Reader, ...] = ()  # one for each argument
    sized: bool = False  # whether a star or a size may come before the arguments

    def expand(self, use: Token, stream: Stream) -> list[Token]:
        """The body, placed at `use`, with arguments taken from the stream."""
        if self.sized and not stream.take("*"):
            stream.optional()
        arguments = [read(stream) for read in self.readers]
        slots = {str(number): argument for number, argument in enumerate(arguments, start=1)}
        result: list[Token] = []
        body = iter(self.body)
        for token in body:
            if token.text == "#":
                token = next(body, token)
                if token.text in slots:
                    result += slots[token.text]
                    continue
            result.append(Token(token.text, use.source, use.offset, token.frozen))
        return result


Macros = dict[str, Macro | None]  # None stands for a macro that cannot be followed


def _typed(text: str) -> list[Token]:
    return tokenize(Source(text))


def _followable(body: list[Token], readers: tuple[Reader, ...] = ()) -> Macro | None:
    return None if any(_PROGRAMMING.match(token.text) for token in body) else Macro(body, readers)


def _optional(default: list[Token]) -> Reader:
    def read(stream: Stream) -> list[Token]:
        here = stream.pending[-1:]
        given = stream.optional()
        return (
            [at._replace(text=t.text) for at in here or default[:1] for t in default]
            if given is None
            else given
        )

    return read


def _latex_readers(stream: Stream) -> tuple[Reader, ...]:
    count = text_of(stream.optional() or [])
    default = stream.optional()
    readers: list[Reader] = [Stream.argument] * (int(count) if re.fullmatch("[1-9]", count) else 0)
    if readers and default is not None:
        readers[0] = _optional(default)
    return tuple(readers)


def _command_name(stream: Stream) -> str:
    stream.take("*")
    return stream.word()


def _new_command(stream: Stream, macros: Macros) -> Macros:
    name, readers = _command_name(stream), _latex_readers(stream)
    return {name: _followable(stream.argument(), readers)}


def _provide_command(stream: Stream, macros: Macros) -> Macros:
    return {name: macro for name, macro in _new_command(stream, macros).items() if name not in macros}


def _new_environment(stream: Stream, macros: Macros) -> Macros:
    name, readers = _command_name(stream), _latex_readers(stream)
    return _environment(name, _followable(stream.argument(), readers), _followable(stream.argument()))


def _environment(name: str, opening: Macro | None, closing: Macro | None) -> Macros:
    if name.lower().startswith("proof") or not (opening and closing):
        return {}
    return {rf"\begin{{{name}}}": opening, rf"\end{{{name}}}": closing}


def _body_of(name: str) -> Reader:
    def read(stream: Stream) -> list[Token]:
        return stream.body(stream.pending[-1], name) if stream else []

    return read


def _environment_with_body(stream: Stream, macros: Macros) -> Macros:
    """In the environ package, the body is a last argument by the name of \\BODY."""
    name, readers = _command_name(stream), _latex_readers(stream)
    slot = _typed(f"#{len(readers) + 1}")
    body = [part for token in stream.argument() for part in (slot if token.text == r"\BODY" else [token])]
    macro = _followable(body, (*readers, _body_of(name)))
    return {rf"\begin{{{name}}}": macro} if macro else {}


def _specified_readers(kinds: Stream, name: str) -> tuple[Reader, ...] | None:
    readers: list[Reader] = []
    while kinds.peek():
        kinds.take("+")
        if kinds.take("m"):
            readers.append(Stream.argument)
        elif kinds.take("O"):
            readers.append(_optional(kinds.argument()))
        elif kinds.take("b"):
            readers.append(_body_of(name))
        else:
            return None
    return tuple(readers)


def _document_command(stream: Stream, macros: Macros) -> Macros:
    name = _command_name(stream)
    readers, body = _specified_readers(Stream(stream.argument()), name), stream.argument()
    return {name: None if readers is None else _followable(body, readers)}


def _document_environment(stream: Stream, macros: Macros) -> Macros:
    name, kinds, opening, closing = stream.word(), stream.argument(), stream.argument(), stream.argument()
    if (readers := _specified_readers(Stream(kinds), name)) is None:
        return {}
    if text_of(kinds).endswith("b"):
        macro = _followable([*opening, *closing], readers)
        return {rf"\begin{{{name}}}": macro} if macro else {}
    return _environment(name, _followable(opening, readers), _followable(closing))


def _delimited(before: str, after: str) -> Reader:
    def read(stream: Stream) -> list[Token]:
        if before:
            stream.take(before)
        return stream.until(after) if after else stream.argument()

    return read


def _def(stream: Stream, macros: Macros) -> Macros:
    name = stream.word()
    pattern = []
    while stream.peek() not in ("{", ""):
        pattern.append(stream.pop())
    body = stream.argument()
    opening, *endings = (part.strip() for part in re.split("#[1-9]", text_of(pattern)))
    if any(len(_typed(part)) > 1 for part in (opening, *endings)) or (opening and not endings):
        return {name: None}
    readers = tuple(_delimited("" if index else opening, ending) for index, ending in enumerate(endings))
    return {name: _followable(body, readers)}


def _expanded_def(stream: Stream, macros: Macros) -> Macros:
    """An \\edef fixes the meaning of the macros in its body, which is the same only if there are none."""
    return {
        name: None if macro and any(token.text in macros for token in macro.body) else macro
        for name, macro in _def(stream, macros).items()
    }


def _let(stream: Stream, macros: Macros) -> Macros:
    name = stream.word()
    stream.take("=")
    if stream.peek() in ("{", "}"):
        stream.pop()
        return {name: None}
    target = stream.argument()
    if text_of(target) in (r"\relax", r"\undefined"):
        return {name: Macro([token._replace(text=name, frozen=True) for token in target])}
    return {name: macros.get(text_of(target), Macro([token._replace(frozen=True) for token in target]))}


def _operator(stream: Stream, macros: Macros) -> Macros:
    name = _command_name(stream)
    return {name: _followable([*_typed(r"\operatorname{"), *stream.argument(), *_typed("}")])}


def _paired_delimiter(stream: Stream, macros: Macros) -> Macros:
    name, left, right = _command_name(stream), stream.argument(), stream.argument()
    body = [*_typed(r"\left"), *left, *_typed(r"#1\right"), *right]
    return {name: Macro(body, (Stream.argument,), sized=True)}


DEFINERS: dict[str, Callable[[Stream, Macros], Macros]] = {
    **dict.fromkeys((r"\newcommand", r"\renewcommand", r"\DeclareRobustCommand"), _new_command),
    **dict.fromkeys((r"\newenvironment", r"\renewenvironment"), _new_environment),
    **{rf"\{verb}DocumentCommand": _document_command for verb in ("New", "Renew", "Declare", "Provide")},
    **{rf"\{verb}DocumentEnvironment": _document_environment for verb in ("New", "Renew", "Declare")},
    **dict.fromkeys((r"\NewEnviron", r"\RenewEnviron"), _environment_with_body),
    **dict.fromkeys((r"\def", r"\gdef"), _def),
    **dict.fromkeys((r"\edef", r"\xdef"), _expanded_def),
    r"\providecommand": _provide_command,
    r"\let": _let,
    r"\DeclareMathOperator": _operator,
    r"\DeclarePairedDelimiter": _paired_delimiter,
}

# What well-known packages define, unless the author does.
PACKAGE_MACROS = r"""
\DeclarePairedDelimiter\abs{|}{|} \DeclarePairedDelimiter\norm{\|}{\|}
\newcommand\dd{\,\mathrm{d}} \newcommand\dif{\,\mathrm{d}}
\newcommand\nicefrac[2]{\frac{#1}{#2}} \newcommand\sfrac[2]{\frac{#1}{#2}}
\newcommand\splitfrac[2]{#1#2} \newcommand\splitdfrac[2]{#1#2} \newcommand\num[1]{#1}
"""
