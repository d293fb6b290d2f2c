"""The error that every fault in a user's input becomes."""


class InputError(ValueError):
    """A fault in a user's input. The message names the cause and the place."""


def error_at(text: str, position: int, cause: str) -> InputError:
    """An error that quotes the text around `position` and points at it."""
    start = max(0, position - 60)
    excerpt = "".join(c if c.isprintable() else " " for c in text[start : position + 30])
    return InputError(f"{cause} (column {position + 1})\n  {excerpt}\n  {' ' * (position - start)}^")


class NoClosedForm(InputError):
    """`derive` found nothing that it could prove."""
