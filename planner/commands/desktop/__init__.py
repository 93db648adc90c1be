"""The program's entry in the desktop's menu. Each system's module has `place`, `add` and `remove`."""

NAME = "Line Planner"
PURPOSE = "Balance assembly lines"
IDENTIFIER = "line-planner.window"
