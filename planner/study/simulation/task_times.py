"""The model on each workpiece, and the time that each task takes on it."""

from collections.abc import Sequence

import numpy as np

from planner.study.simulation.flow import Floats, Flow, Ints

Sequences = Sequence[Sequence[int]]
"""For each line, the indices of its models in the order of launch."""


def models_at(flow: Flow, sequences: Sequences, delays: Ints, beats: Ints) -> Ints:
    """By bay and beat."""
    launches = [np.array(sequence) for sequence in sequences]
    return np.array(
        [launches[bay.line].take(beats - delay, mode="wrap") for bay, delay in zip(flow.bays, delays, strict=True)]
    )


class TaskTimes:
    """Each task has random numbers of its own, so two balances that are run with one seed meet the same luck."""

    def __init__(self, flow: Flow, seed: int) -> None:
        self._flow = flow
        numbers, lines = {key: n for n, (key, _) in enumerate(flow.project.tasks())}, flow.project.lines
        self._varying = [
            (row, (100 / float(variation)) ** 2, np.random.default_rng([seed % 2**63, numbers[job.key]]))
            for row, job in enumerate(flow.jobs)
            if (variation := lines[job.workplace.line].variation_of(job.task))
        ]

    @property
    def vary(self) -> bool:
        return bool(self._varying)

    def draw(self, models: Ints) -> Floats:
        """By job and beat, for the next beats."""
        times: Floats = np.take_along_axis(self._flow.means, models[self._flow.job_bay], axis=1)
        for row, shape, random in self._varying:
            times[row] *= random.standard_gamma(shape, times.shape[1]) / shape
        return times
