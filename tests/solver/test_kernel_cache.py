import os
import shutil
import subprocess
import sys
import tempfile
from types import SimpleNamespace

import pytest

import planner
from planner.commands import prepare
from planner.solver.compiling import cache, cache_folder
from planner.solver.compiling import child as compiler
from planner.solver.compiling.cache_folder import CLAIM, FAILED, LOG, READY
from tests.projects import sample, sample_path

FILES = ("kernels/beam.nbi", "kernels/beam.1.nbc")


class Child:
    """Stands in for the compiling process."""

    returncode = None

    def poll(self):
        return self.returncode

    def finish(self):
        compiler.fill(cache.folder())
        self.returncode = 0
        return self


def write_kernels():
    (cache.folder() / "kernels").mkdir(parents=True, exist_ok=True)
    for name in FILES:
        (cache.folder() / name).write_bytes(b"machine code")


def restart():
    cache._state = cache._State()
    cache.folder.cache_clear()


@pytest.fixture
def children(compiled, tmp_path, monkeypatch):
    started = []
    monkeypatch.setenv("LINE_PLANNER_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(cache, "_state", cache._State())
    monkeypatch.setattr(cache, "_spawn", lambda: started.append(Child()) or started[-1])
    monkeypatch.setattr(compiler, "_compile", write_kernels)
    cache.folder.cache_clear()
    yield started
    cache.folder.cache_clear()


@pytest.fixture
def ready(children):
    assert "still being compiled" in cache.notice()
    children[0].finish()
    assert cache.notice() == ""


def test_two_copies_compile_once(children):
    assert cache.start_compiling()
    restart()
    assert cache.start_compiling()
    assert len(children) == 1


def test_the_claim_of_a_dead_compiler_is_taken_over_once(children):
    cache.start_compiling()
    for words in ("still being compiled", "ended twice"):
        os.utime(cache.folder() / CLAIM, (0, 0))
        restart()
        assert words in cache.notice()
    assert len(children) == 2


@pytest.mark.parametrize("name", [*FILES, READY])
@pytest.mark.parametrize("remains", [b"", b"mach", b"machine c0de", None])
def test_a_damaged_or_missing_file_is_compiled_again(ready, children, name, remains):
    path = cache.folder() / name
    path.unlink() if remains is None else path.write_bytes(remains)
    restart()
    assert "still being compiled" in cache.notice()
    children[1].finish()
    assert cache.notice() == ""


def test_another_processor_has_a_folder_of_its_own(ready, monkeypatch):
    monkeypatch.setattr(cache_folder, "processor", lambda: ["another"])
    restart()
    assert not cache.is_ready()


def test_a_folder_deleted_while_running_is_filled_again_but_not_for_ever(ready, children, tmp_path):
    for _ in range(2):
        shutil.rmtree(tmp_path / "cache")
        assert "still being compiled" in cache.notice()
        children[-1].finish()
        assert cache.notice() == ""
    shutil.rmtree(tmp_path / "cache")
    assert "keep being removed" in cache.notice()


def test_a_folder_deleted_while_compiling_is_not_marked_ready(children):
    cache.start_compiling()
    shutil.rmtree(cache.folder())
    children[0].finish()
    assert "still being compiled" in cache.notice()
    assert len(children) == 2


def test_kernels_in_memory_need_no_folder(ready, children):
    assert cache.load(lambda: None)
    shutil.rmtree(cache.folder())
    assert (cache.notice(), len(children)) == ("", 1)


def test_a_failed_compile_is_reported_until_prepare_tries_again(children, monkeypatch, capsys):
    cache.start_compiling()
    with monkeypatch.context() as broken:
        broken.setattr(compiler, "_compile", lambda: 1 / 0)
        children[0].finish()
    (cache.folder() / LOG).write_text(capsys.readouterr().err)
    for _ in range(2):
        assert not cache.wait_until_ready()
        assert f"compiled: ZeroDivisionError: division by zero (see {cache.folder() / LOG})" in cache.notice()
        restart()
    assert len(children) == 1
    monkeypatch.setattr(cache, "_spawn", lambda: Child().finish())
    monkeypatch.setattr(prepare, "_load_kernels", lambda: None)
    assert (prepare.run(None), cache.notice()) == (0, "")


def test_prepare_says_why_it_failed(children, monkeypatch, capsys):
    monkeypatch.setattr(cache, "_spawn", lambda: SimpleNamespace(returncode=-9, poll=lambda: -9))
    assert prepare.run(None) == 3
    assert "the compiler ended with status -9" in capsys.readouterr().err
    assert (cache.folder() / FAILED).exists()


def test_an_unwritable_cache_falls_back_to_the_temporary_folder(children, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert cache.folder().parent.parent == tmp_path
    assert cache.folder().is_dir()


def test_with_nowhere_to_write_a_solve_still_answers(children, tmp_path, monkeypatch):
    (tmp_path / "cache").write_text("a file where the folder should be")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "cache"))
    assert planner.solve(sample("parallel-straight-9"), effort=5).objective == 5
    assert "set LINE_PLANNER_CACHE" in cache.notice()


def test_kernels_that_never_load_are_compiled_once_more_and_then_reported(ready, monkeypatch):
    monkeypatch.setattr(cache, "_spawn", lambda: Child().finish())
    monkeypatch.setattr("planner.solver.search.roster.load_kernels", lambda: 1 / 0)
    assert planner.solve(sample("parallel-straight-9"), effort=5).objective == 5
    assert "does not load (ZeroDivisionError" in cache.notice()
    assert cache._state.compiles == 2


@pytest.mark.parametrize("damage", ["truncated", "missing"])
def test_real_kernels_damaged_after_the_check_neither_fail_a_solve_nor_compile_in_it(compiled, damage, tmp_path):
    copy = shutil.copytree(cache.folder(), tmp_path / cache.folder().name)
    for index in copy.rglob("*.nbi"):
        index.write_bytes(index.read_bytes()[:40]) if damage == "truncated" else index.unlink()
    (copy / READY).write_bytes(cache_folder.checksum(copy))
    script = (
        "import planner, sys; from planner.solver.compiling import cache; cache._spawn = lambda: open('');"
        "print(planner.solve(planner.load(sys.argv[1]), effort=5).objective, cache.is_ready())"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, sample_path("parallel-straight-9")],
        env=os.environ | {"LINE_PLANNER_CACHE": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.stdout.split() == ["5", "False"], done.stderr
