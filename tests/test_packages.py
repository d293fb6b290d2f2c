"""Each package opens with what it is for, and with an example that runs."""

import doctest
import importlib
import pkgutil

import pytest

import symcovert

PACKAGES = [found.name for found in pkgutil.walk_packages(symcovert.__path__, "symcovert.") if found.ispkg]


@pytest.mark.parametrize("name", ["symcovert", *(name for name in PACKAGES if ".proofs" not in name)])
def test_the_opening_example_runs(name):
    package = importlib.import_module(name)
    example = doctest.DocTestParser().get_doctest(package.__doc__ or "", dict(vars(package)), name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed
