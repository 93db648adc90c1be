"""Chooses the next question for a beam search: do so many stations fit this cycle?"""

from planner.solver.control.scoreboard import Scoreboard


class Targets:
    """Raises `level`, the effort to spend, each time the questions worth asking at this level have all failed."""

    def __init__(self, board: Scoreboard, name: str) -> None:
        self._board = board
        self._name = name
        self.level = board.run.settings.progress.get(name, 0)
        self._failed_up_to = 0
        self._tried_least = False
        self._proofs_in_a_row = 0
        self._invalid_at: tuple[int, int] | None = None

    def next(self) -> tuple[int, int]:
        board = self._board
        stations, high = board.stations_to_try(), board.capacity_to_try()
        if self._invalid_at and board.goal == "cycle_time":
            high = min(high, self._invalid_at[1] - 1)
        elif self._invalid_at:
            stations = min(stations, self._invalid_at[0] - 1)
        least = board.least_capacity()
        if board.goal != "cycle_time" or high <= least:
            return max(1, stations), max(least, high) if board.goal == "cycle_time" else high
        if self._failed_up_to >= high:
            self._step_up()
        if not self._tried_least:
            # The bound is usually a few units off. With four-place times it can be millions, so the stride grows.
            stride = 2 ** min(60, max(0, self._proofs_in_a_row - 8)) - 1
            return stations, min(least + stride, (least + high) // 2)
        low = max(least, self._failed_up_to + 1)
        # With no balance yet the top of the range is far too long, so halve it in proportion.
        return stations, (low + high) // 2 if high < 2 * low else int((low * high) ** 0.5)

    @property
    def met_invalid(self) -> bool:
        """Whether the search has found a balance that the checker refused."""
        return self._invalid_at is not None

    def is_open(self, stations: int, capacity: int) -> bool:
        board = self._board
        return stations <= board.stations_to_try() and board.least_capacity() <= capacity <= board.capacity_to_try()

    def ruled_out(self, stations: int, capacity: int) -> None:
        self._proofs_in_a_row += 1
        self._board.rule_out(stations, capacity)

    def failed(self, capacity: int) -> None:
        self._proofs_in_a_row = 0
        self._failed_up_to, self._tried_least = max(self._failed_up_to, capacity), True
        if capacity >= self._board.capacity_to_try() or self._invalid_at:
            self._step_up()

    def found_invalid(self, stations: int, capacity: int) -> None:
        """The answer broke a rule that this search does not see. Asking again would only repeat it."""
        self._invalid_at, self._tried_least = (stations, capacity), True
        if stations <= 1 or capacity <= self._board.least_capacity():
            self.level += 1

    def _step_up(self) -> None:
        self.level += 1
        self._board.run.progress[self._name] = self.level
        self._failed_up_to, self._tried_least = 0, False
