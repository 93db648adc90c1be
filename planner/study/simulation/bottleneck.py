"""Who holds up a line with buffers, by the longest active period (Roser, Nakano and Tanaka).

A station that waits is not the bottleneck, and nor is one that will soon have to. So in each beat it is the one in the
longest run of beats without being starved or blocked.
"""

import numpy as np
from numpy.typing import NDArray

from planner.study.simulation.flow import Floats, Flow
from planner.study.simulation.paced import TOO_SHORT


def holders(flow: Flow, lost: Floats, work: Floats) -> NDArray[np.bool_]:
    """By station and beat, whether it is the bottleneck. A line has one in each beat in which anybody on it waits.

    `lost` and `work` are by job and beat: for how long its operator was starved or blocked, and the time it took.
    """
    waited, load = np.zeros((2, len(flow.stations), lost.shape[1]))
    for job, station in enumerate(flow.job_station):
        waited[station] += lost[job]
        load[station] += work[job]
    interrupted = waited > TOO_SHORT
    opens = interrupted.copy()
    opens[:, 0] = True
    periods = np.cumsum(opens).reshape(opens.shape)
    # Between periods of as many beats, the heavier load decides.
    lengths = np.bincount(periods.ravel())[periods] + load / (load + flow.copies[:, None])
    holds = np.zeros_like(interrupted)
    for line in flow.last_bays():
        rows = np.flatnonzero([any(place.line == line for place in own.workplaces) for own in flow.stations])
        beats = np.flatnonzero(interrupted[rows].any(axis=0))
        holds[rows[lengths[rows].argmax(axis=0)[beats]], beats] = True
    return holds
