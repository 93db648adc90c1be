"""Windows without the Visual C++ runtime, on a stand-in for its loader."""

from pathlib import Path
from types import SimpleNamespace

import pytest

import planner
from planner.cli import main
from planner.solver import cpp_runtime
from tests.projects import sample_path


@pytest.fixture
def windows(monkeypatch):
    """Takes the folders that hold the library, with "" for the system's. Gives those that it was loaded from."""

    def with_copies_in(*folders):
        loaded = []

        def load_library(path):
            if Path(path).parent.name not in folders:
                raise FileNotFoundError(path)
            loaded.append(Path(path).parent.name)

        monkeypatch.setattr(cpp_runtime, "sys", SimpleNamespace(platform="win32"))
        monkeypatch.setattr(cpp_runtime, "ctypes", SimpleNamespace(CDLL=load_library))
        cpp_runtime.load.cache_clear()
        return loaded

    yield with_copies_in
    cpp_runtime.load.cache_clear()


@pytest.mark.parametrize("folders", [("shiboken6", "PySide6", ""), ("PySide6", ""), ("",)])
def test_one_copy_is_loaded_and_qts_goes_first(folders, windows):
    loaded = windows(*folders)
    cpp_runtime.require()
    assert loaded == [folders[0]]


def test_with_no_copy_what_needs_it_names_the_runtime(windows, capsys):
    windows()
    path = str(sample_path("tractor-cabin-paper"))
    with pytest.raises(planner.InputError, match=r"Visual C\+\+ Redistributable"):
        planner.solve(planner.load(path))
    assert [main(words) for words in (["solve", path], ["prepare"], ["check", path])] == [2, 2, 0]
    assert capsys.readouterr().err.count("Visual C++ Redistributable") == 2
