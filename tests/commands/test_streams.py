"""Real processes whose standard output or error is of no use, or that are interrupted early."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import planner
from tests.projects import sample_path

pytestmark = [pytest.mark.usefixtures("compiled"), pytest.mark.skipif(os.name != "posix", reason="uses a POSIX shell")]
needs_dev_full = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
PROJECT = sample_path("parallel-straight-9")
QUICK = ["--method", "rules"]
INVALID = ["check", sample_path("tractor-cabin-paper"), "--cycle-time", "97"]


def process(*words, redirect="", stdout=subprocess.PIPE, unbuffered=""):
    done = subprocess.run(
        ["sh", "-c", f'exec "$@" {redirect}', "sh", sys.executable, *words],
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
        cwd=Path(__file__).parents[2],
        env=os.environ | {"PYTHONUNBUFFERED": unbuffered},
        timeout=120,
    )
    return done.returncode, done.stdout or "", done.stderr


def command(*words, **how):
    return process("-m", "planner", *words, **how)


@pytest.fixture
def unread_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@pytest.mark.parametrize(
    ("words", "name"),
    [(["solve"], "p.json"), (["sweep", "--range", "9:10:1"], "s.csv"), (["compare"], "c.csv"), (["report"], "r.csv")],
)
def test_the_file_is_written_though_nobody_reads(words, name, unread_pipe, tmp_path):
    outcome = command(*words, PROJECT, *QUICK, "-o", tmp_path / name, stdout=unread_pipe, unbuffered="1")
    assert (outcome, (tmp_path / name).exists()) == ((0, "", ""), True)


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_keeps_the_status(unbuffered, unread_pipe):
    assert command(*INVALID, stdout=unread_pipe, unbuffered=unbuffered) == (1, "", "")


@pytest.mark.parametrize("redirect", [">&-", "2>&-", "<&- >&- 2>&-"])
def test_closed_streams_keep_the_status(redirect):
    assert command("sweep", PROJECT, "--range", "9:10:1", *QUICK, redirect=redirect)[::2] == (0, "")
    assert command(*INVALID, redirect=redirect)[::2] == (1, "")
    assert command("check", "missing.json", redirect=redirect)[:2] == (2, "")


def test_absent_streams_keep_the_status():
    script = "import sys, planner.cli; sys.stdout = sys.stderr = None; sys.exit(planner.cli.main())"
    assert process("-c", script, "solve", PROJECT, *QUICK) == (0, "", "")


@needs_dev_full
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_full_output_is_one_message_and_the_file_is_still_written(unbuffered, tmp_path):
    for words in (["--help"], ["solve", PROJECT, *QUICK, "-o", tmp_path / "p.json"]):
        status, _, err = command(*words, redirect=">/dev/full", unbuffered=unbuffered)
        assert (status, err) == (2, "planner: standard output cannot be written: No space left on device\n")
    assert planner.load(tmp_path / "p.json").balance


@needs_dev_full
def test_full_error_output_keeps_the_status():
    assert command("check", "missing.json", redirect="2>/dev/full") == (2, "", "")


INTERRUPTING = """
import runpy, signal, sys
module, manner = sys.argv.pop(1), sys.argv.pop(1)
signal.signal(signal.SIGINT, signal.default_int_handler)

class Finalised:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

class Finder:
    def find_spec(self, name, *_):
        if name == module and manner == "swallowed":
            Finalised()
        elif name == module:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                if manner == "disguised":
                    raise ImportError("initialization failed") from None
                raise

sys.meta_path.insert(0, Finder())
runpy.run_module("planner", run_name="__main__")
"""


@pytest.mark.parametrize(
    ("module", "manner"),
    [
        ("planner.cli", "plain"),
        ("planner.commands.interrupts", "plain"),
        ("msgspec", "plain"),
        ("msgspec", "disguised"),
        ("msgspec", "swallowed"),
        ("rich", "disguised"),
    ],
)
def test_ctrl_c_during_an_import_ends_quietly(module, manner):
    assert process("-c", INTERRUPTING, module, manner, "solve", PROJECT) == (130, "", "")


def test_the_installed_command_imports_nothing_before_it_is_ready_for_ctrl_c():
    script = "import sys; before = set(sys.modules); import planner.cli; print(sorted(set(sys.modules) - before))"
    assert process("-c", script)[1] == "['planner', 'planner.cli']\n"
