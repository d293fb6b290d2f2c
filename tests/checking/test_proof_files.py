import sys

import pytest

from symcovert.checking.proof_files import load_proof_files
from symcovert.language.internals import internals

HEADER = "from symcovert import Claim, Derivation\n"


@pytest.fixture
def write(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(name, body):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(HEADER + body, encoding="utf-8")
        return path

    return write


def ids(*paths):
    loaded = load_proof_files(paths)
    assert loaded.faults == []
    return [claim.id for claim in loaded.claims]


def test_what_is_collected(write):
    body = """
one = again = Claim("one", "x == x")
chain = Derivation("chain", ["a", "b", "c"])
many = [Claim(f"many/{n}", "x == x") for n in (1, 2)], {"k": Claim("in-dict", "x == x")}
class Source:
    def _claims_(self, name):
        return [Claim(f"{name}/made", "x == x")]
model = Source()
parts = {"eta": object()}
"""
    loaded = load_proof_files([write("a.py", body)])
    wanted = ["one", "chain/1", "chain/2", "many/1", "many/2", "in-dict", "model/made"]
    assert [claim.id for claim in loaded.claims] == wanted
    assert list(loaded.objects) == ["model"]
    assert loaded.claims[0].line == 3


@pytest.mark.parametrize("module", ["lemmas", ".lemmas", "part.lemmas"])
def test_an_imported_claim_is_one_object_under_its_own_file(write, module):
    write("all/part/lemmas.py", 'base = Claim("base", "x == x")')
    write("all/part/first.py", f'from {module} import base\nuser = Claim("user", "y == y", uses=[base])')
    user, base = load_proof_files(["all"]).claims
    assert (user.id, base.id) == ("user", "base")
    assert internals(user).uses[0] is base


def test_folders_do_not_share_names(write):
    for folder in "ab":
        write(f"{folder}/lemmas.py", f'base = Claim("{folder}", "x == x")')
        write(f"{folder}/main.py", "from lemmas import base")
    assert ids("a/main.py", "b/main.py") == ["a", "b"]
    assert "lemmas" not in sys.modules


def test_any_file_name_will_do_and_nothing_is_left_behind(write, tmp_path):
    names = ["my proof-1.2.py", "signal.py"]
    for name in names:
        write(name, f'import signal, sympy\nc = Claim("{name}", sympy.Symbol(signal.SIGINT.name) > 0)')
    assert ids(".") == names
    assert sorted(path.name for path in tmp_path.iterdir()) == names


def test_a_folder_runs_no_private_file_and_no_virtual_environment(write):
    write("a.py", 'a = Claim("a", "x == x")')
    for name in ("_draft.py", ".hidden/b.py", "env/lib/b.py", "env/pyvenv.cfg", "setup.py"):
        write(name, "raise RuntimeError")
    assert ids(".", "a.py") == ["a"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_a_byte_order_mark_is_heeded(tmp_path, encoding):
    path = tmp_path / "a.py"
    path.write_text(HEADER + 'a = Claim("a", "σ ≥ 0")\n', encoding=encoding, newline="\r\n")
    assert [claim.statement for claim in load_proof_files([path]).claims] == ["sigma >= 0"]


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        (b"\nx = (", "bad.py:2: '(' was never closed"),
        (b"\nx = y", "bad.py:2: NameError: name 'y' is not defined"),
        (b"import symcovert\nsymcovert.parse('2 +')", "bad.py:2: expected a number"),
        (b"import sys; sys.exit(0)", "bad.py:1: the file calls exit()"),
        (b"import absent", "bad.py:1: ModuleNotFoundError"),
        ("x = 'µ'".encode("cp1252"), "save it as UTF-8"),
        ("x = 1".encode("utf-16-le"), "save it as UTF-8"),
    ],
)
def test_a_broken_file_does_not_stop_the_others(write, tmp_path, body, fault):
    write("good.py", 'a = Claim("a", "x == x")')
    (tmp_path / "bad.py").write_bytes(body)
    loaded = load_proof_files(["bad.py", "."])
    assert [claim.id for claim in loaded.claims] == ["a"]
    assert [fault in message for message in loaded.faults] == [True]


def test_paths_that_are_no_proof_files(write, tmp_path):
    write("notes.txt", "")
    (tmp_path / "empty").mkdir()
    assert load_proof_files(["absent.py", "notes.txt", "empty"]).faults == [
        "absent.py: no such file or folder",
        "notes.txt: a proof file is a Python file, whose name ends in .py",
        "empty: this folder holds no proof files (.py)",
    ]


def test_a_claim_without_a_name_is_not_lost(write):
    body = """
Claim("bare", "x == x", assume=["x > 0", Claim("trusted", "x > 1")])
step = Derivation("overwritten", ["a", "b"])
step = Claim("named", "x == x")
for n in (1, 2):
    Claim(f"loop/{n}", "x == x")
"""
    assert ids(write("a.py", body)) == ["bare", "overwritten/1", "named", "loop/1", "loop/2"]
