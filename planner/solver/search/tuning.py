"""The tuned numbers of the searches. They affect how soon things are found, never what is true.

A pair is a range to draw from, anew for each round, since no one value suits every project. Heats and weights are in
typical task times of overrun. The numbers that are compiled in are in `kernels/tuning.py`.
"""

# Shares of the time, where a search that suits the project has 1.
SECOND_SHARE = 0.15
"""For a search that honours the project's rules, but is seldom the best at them."""
BOUNDING_SHARE = 0.05
"""For the station beam where it is blind to a rule. Its bounds may still hold."""
BLIND_SHARE = 0.02
TIES_SHARE = 0.2
LATE_START = 0.15
"""Seconds that the other searches get before one that is seldom needed is set up."""

BEAM_MEMORY = 400e6
"""Bytes for all the beams of one kind."""

# The worker beam. Its prices are in cycles of the worker who is worth most.
EVENING = (0.7, 1.3)
DOUBT = (0.15, 0.35)
MOST_DOUBT = (0.4, 0.8)
TIED_FEE = (0.5, 1.2)
"""Without it, under half as many of the public cases came within 2 % of their best at a width of 128."""
URGENCY = (0.0, 0.05)
"""What a long task, or one with all the others behind it, counts for more."""
BISECTING_LEVELS = 5
"""Doublings of the width for which it bisects the cycle. After them it mostly asks for one unit less than the best."""
BOUNDING_CHANCE = 0.25
LAST_PASS = 0.6
"""The most of the time left that one pass is planned to take."""
KNAPSACK_ROOMS = 128

# Annealing that mends faults.
HEAT = (0.012, 0.04)
PRESSURE = (0.4, 1.5)
FAULT_PRESSURE = (0.05, 0.3)
FAULT_WEIGHT = (1.0, 2.5)
POOLED_CYCLE = 7.0
"""With copies a typical task may outlast the cycle, and is then too coarse a measure: a cycle counts for so many."""
SHORT_LINE = 60
"""Up to about so many tasks, a round starts hotter: there it can afford to shake up the whole line."""
SHORT_LINE_HEAT = (0.03, 0.3)
STEPS_PER_TASK = 400
MOST_STEPS = 3_000_000
"""A round's steps grow by the first with each failure, up to the second."""
MOST_FOLLOWED_USERS = 40
"""Up to so many users of a scarce tool, their distance from its units is measured."""
MOST_PARTNERS = 16
"""The tasks of a station that are considered for a swap."""
JOINED_AT_START = 0.7
"""The chance that an empty workplace is offered to the operator facing it."""

# Where a round starts.
FRESH_START = 0.4
"""The chance of starting from a new spread after a failure, and not from the best balance."""
REMATCH = 0.3
"""The chance that the workers are matched to the stations afresh after a failure."""
STORED_RESTART = 0.15
"""The chance of starting from the running line after a failure."""
STORED_START = 0.6
"""The chance that a search for fewer moves starts again from the running line."""
MOVE_WEIGHT = (0.03, 0.6)
HANDOVER_SHARE = 0.5
"""What a task that goes to another operator at its own workplace counts for, against one that moves."""
HANDOVER_STEPS = 60_000
JOINING_ROUND = 0.15
"""The chance that no station is closed after a failure, so that two can become one by joining."""
STRIDE = 0.25
"""After a success, this share of the stations above the bound are closed at once."""

# Spreading.
SPREADING_ROUNDS = 12
SLACK = 0.025
"""The idle share of a first spread. Each failure allows up to as much again."""
MOST_PIN_STRETCH = 1.25
"""How much longer than its work needs a line is spread, to suit its pins."""
SCARCE_UNITS = 2
"""The users of a tool with no more units are drawn together."""

# Annealing for cost. Its weights are in typical prices of a tool. Many short rounds do better than a few long ones.
COST_HEAT = (0.2, 0.35)
COST_COLD = 0.1
COST_PRESSURE = (0.15, 0.5)
COST_FAULT_WEIGHT = (1.5, 5.0)
COST_OVERRUN_WEIGHT = (2.7, 4.5)
"""For a whole cycle of overrun."""
COST_ADAPTING = 0.1
"""The share of the rounds whose weights adapt, in case those above do not suit the project's prices."""
COST_STEPS_PER_TASK = (900, 2600)
COST_FRESH_START = 0.6
"""On a short line; the longer it is, the more often a round goes on from the best balance."""
POLISH_HEAT = 0.12
POLISH_COLD = 0.07
POLISH_PRESSURE = 0.6
"""For those rounds, which must not lose what the best balance has got right."""
COST_GAP = 0.2
"""The chance of an empty position, where a station can move to."""
COST_CURIOSITY = 0.2
"""A number of stations that came out dearer by this share of a station's cost is tried a third as often."""
LEAST_CURIOSITY = 0.07

# Annealing for even loads.
SMOOTHING_HEAT = 0.05
SMOOTHING_COLD = 0.0005
SMOOTHING_STRICTNESS = 30.0
