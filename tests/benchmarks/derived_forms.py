"""Derives the right side of each true equation in a corpus from its left side alone.

usage: python tests/benchmarks/derived_forms.py [FILE.jsonl]

A form counts only if it is also proved or tested to equal the right side that the corpus gives.
"""

import json
import sys
import time
from pathlib import Path

import symcovert as sc
from symcovert.language.expr import BINDERS, has_head
from symcovert.language.nodes.chance import FORMS
from symcovert.language.parser import parse_item

DEFAULT = Path(__file__).parents[1] / "corpus" / "theorems.jsonl"


def equations(path):
    for row in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        try:
            tree = parse_item(row["claim"])
        except sc.InputError:
            if row["truth"] and " == " in row["claim"]:
                yield row, None
            continue
        if row["truth"] and tree.head == "==" and has_head(tree.args[0], {*BINDERS, *FORMS}):
            yield row, tree


def outcome(row, tree):
    if tree is None:
        return False, "it cannot be stated"
    try:
        formula = sc.derive(str(tree.args[0]), row["given"])
    except sc.NoClosedForm:
        return False, "none is found"
    agrees = sc.check(f"{formula} == {tree.args[1]}", row["given"]).verdict in ("proved", "tested")
    return agrees, f"{formula}\n{'':24}{tree.args[1]}"


def main():
    found = []
    for row, tree in equations(Path(sys.argv[1]) if sys.argv[1:] else DEFAULT):
        started = time.monotonic()
        agrees, text = outcome(row, tree)
        found.append(agrees)
        label = "derived" if agrees else "MISSED"
        print(f"{label:8}{time.monotonic() - started:4.1f} s  {row['id']}\n{'':23}{text}", flush=True)
    print(f"derived {sum(found)} of {len(found)}")


if __name__ == "__main__":
    main()
