"""Runs standalone source."""

import shutil
import subprocess

import numpy as np
import pytest

from symcovert.codegen.api import source

needs_octave = pytest.mark.skipif(not shutil.which("octave"), reason="GNU Octave is not installed")


def loaded(text, name="f"):
    namespace = {}
    exec(text, namespace)
    return namespace[name]


def octave(folder, files, script):
    for name, text in {**files, "run_all": script}.items():
        (folder / f"{name}.m").write_text(text)
    command = ["octave", "--quiet", "--norc", "--no-window-system", "run_all.m"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def in_octave(folder, cases):
    """The values of each (formula, given, columns), by name."""
    files, script = {}, []
    for name, (formula, given, columns) in cases.items():
        files[name] = source(formula, given, to="matlab", name=name, arguments=columns)
        lists = ", ".join(str(np.asarray(column, float).tolist()) for column in columns.values())
        script.append(
            f"v = {name}({lists}); assert(isreal(v), '{name}'); printf('%.17g ', v); printf('\\n');"
        )
    lines = octave(folder, files, "\n".join(script))
    return {name: np.array(line.split(), float) for name, line in zip(cases, lines, strict=True)}


def in_python(cases):
    return {
        name: loaded(source(formula, given, arguments=columns))(**columns)
        for name, (formula, given, columns) in cases.items()
    }
