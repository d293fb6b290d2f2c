import pytest

from symcovert.manuscript.api import check_manuscript


@pytest.fixture
def check_text(tmp_path):
    def check(text, **options):
        path = tmp_path / "paper.tex"
        path.write_text(text, encoding="utf-8")
        return check_manuscript(path, timeout=60, **options)

    return check
