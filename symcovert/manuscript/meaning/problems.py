"""A list whose items hold several displays each is a collection of problems, which reuse their names."""

_FEWEST_DISPLAYS = 3
_REMEMBERED = 2  # a problem may build on those just before it


class Problems:
    def __init__(self) -> None:
        self.displays = 0  # in the item in hand
        self._start: int | None = None
        self._finished: list[range] = []

    def next_item(self, sentence: int) -> range:
        """The sentences of a problem that is now too far back to count."""
        if self._start is not None and self.displays >= _FEWEST_DISPLAYS:
            self._finished.append(range(self._start + 1, sentence + 1))
        self._start, self.displays = sentence, 0
        return self._finished.pop(0) if len(self._finished) > _REMEMBERED else range(0)
