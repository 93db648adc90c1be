"""The floor plan playing the simulation."""

from PySide6.QtCore import QElapsedTimer, Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider

from planner.charts.playing import Playing
from planner.gui.simulating.notice import Notice
from planner.gui.simulating.runner import SimulationRunner
from planner.gui.views.chart_view import ChartView
from planner.gui.widgets import Choice, Panel, button, column, label, row, tool, with_properties
from planner.model.errors import counted
from planner.model.takt import seconds_in
from planner.study.simulation.running import Simulation

_FRAME_MS = 20
_STEPS = 100
"""Steps of the slider for each cycle."""
_SPEEDS = {0.0: "Real time", **{1 / seconds: f"A cycle in {seconds} s" for seconds in (16, 8, 4, 2, 1, 0.25)}}
"""The choices, keyed by cycles played a second. 0 stands for real time."""


class Player(Panel):
    """Its timer runs only while it plays, and it pauses when it is hidden."""

    def __init__(self, runner: SimulationRunner) -> None:
        super().__init__(runner.changed)
        self._runner = runner
        self._drawn: Simulation | None = None
        self._is_awaited = False
        """Play was pressed, and the run that it started has not come yet."""
        self.film: Playing | None = None
        self.notice, self.clock = Notice(), label()
        self.view = ChartView("Press Play to watch the line run.")
        self.play_button = button("Play", self._play_or_pause)
        self.speed = Choice(_SPEEDS, lambda _: None)
        self.speed.show_value(1 / 4)
        self.speed.setAccessibleName("Speed")
        self.slider = with_properties(QSlider(Qt.Orientation.Horizontal), singleStep=_STEPS // 20, pageStep=_STEPS)
        self.slider.setAccessibleName("Time")
        self.clock.setFixedWidth(self.fontMetrics().horizontalAdvance("0,000 units made in 00:00:00 "))
        self.clock.setToolTip("Counted from the start of what is played, which is a short part of the whole run")
        self.timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._since_frame = QElapsedTimer()
        zooms = [tool(item, text=False) for item in self.view.view_actions]
        tools = row(self.play_button, self.speed, self.slider, self.clock, *zooms, stretch=2)
        self.setLayout(column(tools, self.notice, self.view, margin=4, stretch=2))
        self.timer.timeout.connect(self._advance)
        self.slider.valueChanged.connect(lambda value: self._show_time(value / _STEPS))
        runner.worker.done.connect(self._play_if_awaited)

    def refresh(self) -> None:
        run: Simulation | None = self._runner.found
        self.notice.say(*self._runner.advice())
        if run is not self._drawn:
            self._pause()
            self._drawn, self.film = run, Playing(run) if run else None
            self.view.set_chart(self.film, afresh=True)
            self.slider.setMaximum(int(self.film.duration * _STEPS) if self.film else 0)
            self._show_time(0)
        self.slider.setEnabled(run is not None)
        self.play_button.setEnabled(run is not None or self._runner.start_button.isEnabled())
        self.view.empty_text = "Simulating…" if self._runner.worker.busy else "Press Play to watch the line run."
        self.view.viewport().update()

    def _play_or_pause(self) -> None:
        if self.timer.isActive():
            self._pause()
        elif self.film is None:
            self._is_awaited = True
            self._runner.start()
        else:
            if self.film.time >= self.film.duration:
                self._show_time(0)
            self._since_frame.start()
            self.timer.start()
            self.play_button.setText("Pause")

    def _play_if_awaited(self) -> None:
        awaited, self._is_awaited = self._is_awaited, False
        if awaited and self.film:
            self._play_or_pause()

    def _pause(self) -> None:
        self.timer.stop()
        self.play_button.setText("Play")

    def _advance(self) -> None:
        """By the clock and not by frames, so that a slow machine keeps the speed."""
        seconds = self._since_frame.restart() / 1000
        if self.film and not self.slider.isSliderDown():
            self._show_time(self.film.time + seconds * (self.speed.value or 1 / _cycle_seconds(self.film)))
            if self.film.time >= self.film.duration:
                self._pause()

    def _show_time(self, time: float) -> None:
        film = self.film
        if film is None:
            self.clock.clear()
            return
        film.show_time(time)
        self.slider.blockSignals(True)
        self.slider.setValue(round(film.time * _STEPS))
        self.slider.blockSignals(False)
        minutes, seconds = divmod(int(film.time * _cycle_seconds(film)), 60)
        made = counted(film.playback.made(film.time), "unit")
        self.clock.setText(f"{made} made in {minutes // 60}:{minutes % 60:02}:{seconds:02}")
        self.view.viewport().update()

    def hideEvent(self, event: QHideEvent) -> None:
        self._is_awaited = False
        self._pause()
        super().hideEvent(event)


def _cycle_seconds(film: Playing) -> float:
    return float(film.cycle_time) * float(seconds_in(film.project.time_unit))
