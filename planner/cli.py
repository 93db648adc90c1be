"""The `planner` command. It imports nothing until it is ready for Ctrl-C, and then only what the command needs."""

_INTERRUPTED = 130


def main(argv: list[str] | tuple[str, ...] | None = None) -> int:
    try:
        from planner.commands.interrupts import watching_for_ctrl_c

        with watching_for_ctrl_c():
            from planner.commands.dispatch import run_command

            return run_command(argv)
    except KeyboardInterrupt:
        return _INTERRUPTED
