"""Line Planner: balance assembly lines.

The names in `__all__` are the public library. Every submodule is private and may change in any release.
"""

# They are imported on first use, so that the `planner` command is ready for Ctrl-C before anything slow is loaded.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from planner.files.loading import load
    from planner.files.project_file import save
    from planner.model.errors import InputError
    from planner.model.evaluation import check
    from planner.solver.solving import solve

__version__ = "1.0.0"
__all__ = ["InputError", "check", "load", "save", "solve"]
_HOMES = {
    "InputError": "model.errors",
    "check": "model.evaluation",
    "load": "files.loading",
    "save": "files.project_file",
    "solve": "solver.solving",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return globals().setdefault(name, getattr(import_module(f"{__name__}.{_HOMES[name]}"), name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
