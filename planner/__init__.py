"""Line Planner: balance assembly lines.

The names in `__all__` are the public library. Every submodule is private and may change in any release.
"""

# They are imported on first use, so that the `planner` command is ready for Ctrl-C before anything slow is loaded.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from planner.library.projects import check, from_dict, from_table, load, save, to_dict
    from planner.library.reporting import report
    from planner.library.runs import sequence, simulate
    from planner.library.solving import solve
    from planner.library.studies import compare, sweep
    from planner.model.errors import InputError

__version__ = "1.0.0"
__all__ = [
    "InputError",
    "check",
    "compare",
    "from_dict",
    "from_table",
    "load",
    "report",
    "save",
    "sequence",
    "simulate",
    "solve",
    "sweep",
    "to_dict",
]
_HOMES = {
    "InputError": "model.errors",
    **dict.fromkeys(("check", "from_dict", "from_table", "load", "save", "to_dict"), "library.projects"),
    "solve": "library.solving",
    **dict.fromkeys(("sweep", "compare"), "library.studies"),
    **dict.fromkeys(("simulate", "sequence"), "library.runs"),
    "report": "library.reporting",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        return globals().setdefault(name, getattr(import_module(f"{__name__}.{_HOMES[name]}"), name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
