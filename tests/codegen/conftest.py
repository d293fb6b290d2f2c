import json
from pathlib import Path

import numpy as np

ROWS = list(map(json.loads, Path(__file__).with_name("hard_formulas.jsonl").read_text().splitlines()))


class Hard:
    """A formula that cancels, overflows or underflows in doubles."""

    def __init__(self, row):
        self.name, self.text, self.ranges = row["id"].replace("-", "_"), row["formula"], row["ranges"]
        self.given = [f"{name} > 0" for name in self.ranges] + row.get("given", [])

    def columns(self, count):
        rng = np.random.default_rng(5)
        count = 2 if "Integral" in self.text else count
        return {name: 10 ** rng.uniform(*np.log10(ends), count) for name, ends in self.ranges.items()}


def pytest_generate_tests(metafunc):
    every = [Hard(row) for row in ROWS]
    if "hard" in metafunc.fixturenames:
        metafunc.parametrize("hard", every, ids=[formula.name for formula in every])
    if "every_hard" in metafunc.fixturenames:
        metafunc.parametrize("every_hard", [every], ids=["all"])
