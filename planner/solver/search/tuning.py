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
"""For the crew beam where it is blind to a rule, so that its balances serve only as starts."""
TIES_SHARE = 0.2
"""For the tie-breaks, while the objective is still open."""
LATE_START = 0.15
"""Seconds that the other searches get before one that is seldom needed is set up."""


# The station beam and the worker beam.
BEAM_MEMORY = 400e6
"""Bytes for all the beams of one kind."""
FIRST_WIDTH = 2
"""It doubles with each level. A narrow first pass settles an easy line at once."""
FIRST_STEPS = 2000
STATION_STEPS_PER_WIDTH = 20
WORKER_STEPS_PER_WIDTH = 50
"""The steps spent on listing one station's loads: the first, plus one of the others for each unit of width. With many
short tasks there are too many loads to list them all."""

# The station beam. A task is worth its share of the cycle, and each bonus is a part of that.
FIRST_CHILDREN = 10
WIDTH_PER_CHILD = 4
"""The loads kept from one partial line grow with the width, but slower, so that no one line fills the next layer."""
HARD_LEVEL = 3
"""After so many doublings of the width, packing prices and passes on one leg are worth trying."""
ONE_LEG_CHANCE = 0.3
WALKING_ONE_LEG_CHANCE = 0.7
"""That a pass uses only one leg of a U. With walking that is the only kind of balance that it times rightly."""
WEIGHTINGS_KEPT = 3
"""Bin-packing bounds that every load is tested against. Each costs time in the inner loop."""
PACKING_TASKS_PER_STATION = 6
"""With as many or more, packing is easy, and its linear programme says no more than the sum of the work."""
LENGTH_FIRST = (0.0, 0.0, 0.0, 0.5)
"""One is drawn: how far a task's own time, and not the work behind it, decides the order in which loads try tasks."""
LENGTH_BONUS = 3
LENGTH_SPREAD = (-0.5, 0.4)
"""For a long task: the first, times the cube of the mean share of the cycle, times 10 to a power in the second."""
FOLLOWERS_BONUS = (0, 0.04)
"""For the task with the most work behind it, since doing that leaves later stations more choice."""
PACKING_BONUS = 2
MOST_PACKING_BONUS = 0.6
"""For a task that the packing prices find hard to fit: up to the first times the length bonus, at most the second."""
LONGEST_TABULATED_CYCLE = 1 << 15
LARGEST_SUMS_TABLE = 2e7
"""In units and in bits. The table of possible loads is filled anew for each station, so it must be small."""
LARGEST_DOMINANCE_TABLE = 2000
"""In tasks. The table has a bit for each pair, and is filled in Python."""

# The crew beam. *Appeal* chooses a station's next task, and *value* ranks the partial lines, in cycles of work.
CREW_MEMORY = 200e6
"""Bytes for all its beams."""
CREW_FIRST_WIDTH = 4
CREW_PASSES_PER_DOUBLING = 3
"""It widens slowly, since its passes are random and new weights may help as much as width."""
CREW_TRIES = 16
"""Crews staffed from each partial line: one batch."""
CREW_SIZE_POWERS = 3
"""A crew's chance goes with its stations, to a power below this. Large crews shorten the line, but wait more."""
PAIR_PREFERENCE = 2
"""What each station with two workplaces adds to its crew's chance. It has more tasks to fill its cycle from."""
LENGTH_APPEAL = (0, 1)
FOLLOWERS_APPEAL = (0, 1)
SIDE_APPEAL = (0, 0.3)
"""For the longest task, the one with most work behind it, and one bound to a side. Each is hard to place later."""
NOISE = (0.2, 1)
"""The random part of the appeal, which makes the tries differ."""
IMPATIENCE = (3, 20)
"""The appeal that a task would lose by making its operator wait a whole cycle. A wait is time lost for good."""
SNUGNESS = (0, 1.5)
"""The appeal of a task that fills its station."""
LENGTH_VALUE = (0, 0.1)
FOLLOWERS_VALUE = (0, 0.1)
SIDE_VALUE = (0, 0.02)
"""What the same three kinds of task count for more. It is little, so that the work done still comes first."""
BURDEN_VALUE = (0, 1)
TIGHTNESS_POWER = 8
"""What a station's full burden is worth, times the share of all the stations' limits that is needed, to this power.
So a limit with room to spare is all but ignored."""
COMPACTNESS = (-4, -1.5)
CRAMPED_COMPACTNESS = (-2, 0)
"""The value that a position of floor costs, as a power of ten. Unless positions are short, it only settles ties."""
MODELS_BOUNDED = 3
"""The heaviest models, whose remaining work every step is tested against. The lighter ones seldom decide."""

# The worker beam. Its prices are in cycles of the worker who is worth most.
EVENING = (0.7, 1.3)
"""How far the workers' weights are levelled where each is good at other tasks."""
DOUBT = (0.15, 0.35)
MOST_DOUBT = (0.4, 0.8)
"""The share of the gap to a task's second best worker that is added to its price, and the most of that gap."""
TIED_FEE = (0.5, 1.2)
"""For a task that precedence ties to many others. Without it, under half as many of the public cases came within 2 %
of their best at a width of 128."""
URGENCY = (0.0, 0.05)
"""What a long task, or one with all the others behind it, counts for more."""
BISECTING_LEVELS = 5
"""Doublings of the width for which it bisects the cycle. After them it mostly asks for one unit less than the best."""
BOUNDING_CHANCE = 0.25
BOUNDING_NARROWER = 4
"""The chance that a later pass bisects all the same, and how many times narrower its beam then is."""
WIN_CREDIT = 8
"""What a direction gains for a balance found. Each balance halves the earlier credits, so the latest count most."""
LAST_PASS = 0.6
"""The most of the time left that one pass is planned to take."""
KNAPSACK_ROOMS = 128
"""The most columns in the table that cuts the listing of loads short. Longer cycles are rounded to fit."""

# Annealing that mends faults.
HEAT = (0.012, 0.04)
PRESSURE = (0.4, 1.5)
FAULT_PRESSURE = (0.05, 0.3)
FAULT_WEIGHT = (1.0, 2.5)
"""`kernels/aim.py` says what these four are."""
POOLED_CYCLE = 7.0
"""The least that a cycle of overrun weighs where copies are allowed, since a typical task may then outlast the
cycle."""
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
"""Added to a round that gives tasks back to their own operators."""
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
"""However dear it came out, it is still tried this often, against 1 for the best."""

# Annealing for even loads.
SMOOTHING_HEAT = 0.05
SMOOTHING_COLD = 0.0005
SMOOTHING_STRICTNESS = 30.0
