import pytest

from symcovert.codegen.export import standalone


@pytest.fixture
def unaudited(monkeypatch):
    monkeypatch.setattr(standalone, "shortfalls", lambda _: "not measured.")
