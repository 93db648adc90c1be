"""The tuned numbers that are compiled into the kernels. They affect how soon things are found, never what is valid."""

# The annealing.
JOIN_CHANCE = 0.03
"""The share of the moves that join or part two workplaces."""
COPIES_CHANCE = 0.04
"""The share that only change the copies of a crew, in a project that allows any."""
SHARING_CHANCE = 0.3
"""That two stations which exchange tasks then share out their operators anew."""
WORKER_CHANCE = 0.08
"""The share that put another worker at a station."""
REFIT_CHANCE = 0.2
"""The share that give a task another alternative, if it has one."""
REFIT_STATION_CHANCE = 0.7
"""That the station's other tasks then take up the new tool, or give up the old one."""
ANY_WAY_CHANCE = 0.15
"""That a task which moves takes any alternative, and not the one that suits its new station."""
OVERSHOOT_CHANCE = 0.15
"""That a task may pass its nearest predecessor or successor, and so take it along."""
HOMEWARD_CHANCE = 0.2
"""That a task heads for its place in the running line."""
WITH_EQUIPMENT_CHANCE = 0.6
"""That it takes along those who share its scarce equipment."""
SWAP_CHANCE = 0.55
DOUBLE_SWAP_CHANCE = 0.12
"""That one random task, or two, come back in exchange."""
SNUG_CHANCE = 0.6
"""That what comes back is instead chosen to fit."""
SNUG_BLUR = 0.015
"""The share of a cycle by which that choice is random."""
COMPANION_CHANCE = 0.5
"""That a second task then goes with the first."""
REORDER_CHANCE = 0.3
"""That a move which changes only the order of work is tried. Such moves are common, and slow to judge."""

FOCUS = 0.9
"""The share of the steps that are spent near something wrong."""
REACH = 2.2
"""The most positions between that fault and the task that is moved."""
TROUBLE_ITSELF_CHANCE = 0.1
"""That the step moves the task at fault, and not one near it."""
DWELL = 64
"""Steps before another fault is picked to work near."""
RELIEF = 0.1
"""The share of its extra weight that each fault loses at each review."""
REVIEW_STEPS = 1024
"""Steps between two reviews of the heat and the weights."""

EVICTION = 0.05
EVICTION_PER_CYCLE = 4.0
"""What a task at a workplace that is closing counts for among the faults: in itself, and for a cycle of work."""
VALID_SHARE = 0.2
"""Where the price of faults adapts, it aims to keep the balance valid for this share of the steps."""

# The crew beam. A task's ordinary appeal is a few points at most.
PARTNER_APPEAL = 100.0
"""For a task whose together list has begun at this station. The crew is thrown away unless the list is completed."""
LAST_CHANCE_APPEAL = 10.0
"""For a task that can go to no later position."""
SNUG_PARTS = 500
"""A task counts as filling its station if it leaves no more than one part in so many of the cycle idle."""
MOST_BATCHES = 200
"""Of tries from one partial line. A layer with few partial lines gives each the tries that a full one would use."""
BATCHES_TO_HALF_FOCUS = 2
"""After so many batches appeal counts half as much against noise, so that further tries do not repeat the first."""

# The station beam and the worker beam.
POLL_MASK = 0xFFFF
"""The halt flag is read once in every 2¹⁶ steps, to keep it out of the innermost loop."""
