"""What happened in a run of beats."""

from dataclasses import dataclass

import numpy as np

from planner.study.simulation.flow import Floats, Flow, Ints


@dataclass(frozen=True)
class Stretch:
    """Every array has a column for each beat. In a bay with k copies, a workpiece stays for k beats."""

    models: Ints
    """By bay."""
    times: Floats
    """By job."""
    ready: Floats
    """By station: when the copy whose turn it is had finished its last workpiece."""
    arrived: Floats
    """By bay: when the beat's workpiece came."""
    left: Floats
    """By bay: when a workpiece left at the end of the beat."""
    holds: Floats
    """By station: for how long a paced line stood for it at the end of the beat."""
    held: Floats
    """By bay: from when its last workpiece was kept from leaving, before this beat's came."""
    freed: Floats
    """By bay: when that one left."""

    def starts(self, flow: Flow) -> Floats:
        """By job."""
        ready: dict[int, Floats | float] = dict(enumerate(self.ready))
        arrived: dict[int, Floats | float] = dict(enumerate(self.arrived))
        return np.concatenate([crew.starts(self.times[crew.jobs], ready, arrived) for crew in flow.crews])

    def idle_from(self, flow: Flow, starts: Floats) -> Floats:
        """By job, from when its operator was there and had nothing to do."""
        after_walk = (starts + self.times)[flow.previous] + flow.walks[:, None]
        idle: Floats = np.where(flow.previous[:, None] < 0, self.ready[flow.job_station], after_walk)
        return idle
