"""Builds the line crew by crew, a crew being the stations of a position that share workpieces and so wait for each
other. From each partial line it staffs a few crews at random, and keeps the most promising for the next step.

It is the best builder where waits or models decide, and it also serves to shorten a line. It proves nothing. Each
failure widens the beam and draws new weights. This module prepares the passes; `kernels/crews.py` runs them.
"""

from collections.abc import Iterator

import numpy as np

from planner.solver.control.scoreboard import Scoreboard
from planner.solver.problem.bounds import chain_positions, weightings
from planner.solver.problem.instance import UNLIMITED, Burden, Instance, Ints
from planner.solver.problem.pin_windows import pin_windows
from planner.solver.problem.plan import Plan, Step, in_line_order, mirrored
from planner.solver.search import tuning
from planner.solver.search.arrays import hash_keys, ints, zeros
from planner.solver.search.kernels.beam import Beam, bytes_per_width, new_beam, path_to
from planner.solver.search.kernels.crews import LARGEST_CREW, Quest, Yard, search_crews, staff_crew
from planner.solver.search.kernels.shop import Shop
from planner.solver.search.shop_arrays import reversed_shop
from planner.solver.search.targets import Targets


def crews_across(instance: Instance) -> Iterator[list[tuple[int, int]]]:
    """Every run of stations across the floor in which each shares a workpiece with the next."""
    count = len(instance.workplaces)

    def desks(place: int) -> list[tuple[int, int]]:
        return [(place, -1), (place, place + 1)][: 1 + instance.pairs_next[place]]

    pending = [[desk] for place in range(count) for desk in desks(place)]
    while pending:
        crew = pending.pop()
        yield crew
        edge = max(crew[-1])
        if len(crew) < LARGEST_CREW and edge + 1 < count and instance.piece[edge] == instance.piece[edge + 1]:
            pending += [[*crew, desk] for desk in desks(edge + 1)]


def _tightness(burden: Burden, stations: int) -> float:
    """Near 1 if the stations can only just bear the burden, and falling quickly to 0 as they have room to spare."""
    return min(1.0, sum(burden.amounts) / (burden.limit * stations)) ** tuning.TIGHTNESS_POWER


class CrewBeam:
    def __init__(self, board: Scoreboard, shop: Shop, seed: int, *, shorten: bool = False) -> None:
        self._board = board
        self._instance = instance = board.instance
        self._shop = shop
        self._random = np.random.default_rng(seed)
        self._shorten = shorten
        self._targets = Targets(board, "crew beam for length" if shorten else "crew beam")
        self._passes = seed % 2
        self._windows = pin_windows(instance)
        self._crews = np.array(
            [crew + [(-1, -1)] * (LARGEST_CREW - len(crew)) for crew in crews_across(instance)], dtype=np.int64
        )
        pieces = {place.workpiece: piece for place, piece in zip(instance.workplaces, instance.piece, strict=True)}
        legs = dict.fromkeys(place.leg for place in instance.workplaces)
        self._piece_of = ints(pieces[line, leg] for leg in legs for line in instance.line)

    def step(self) -> None:
        board, instance, best = self._board, self._instance, self._board.run.best
        stations, capacity, positions = self._question()
        self._passes += 1
        backward = self._passes % 2 == 0 and not (instance.is_u or instance.has_walks or any(instance.pin))
        shop = reversed_shop(self._shop) if backward else self._shop
        quest = self._quest(stations, capacity, min(positions, max(instance.pin) + stations), backward=backward)
        beam = new_beam(instance.size, stations + 1, self._width(stations + 1))
        yard = self._yard(quest, beam)

        def pointless() -> bool:
            if self._shorten:
                now = board.run.best
                return (
                    now is not None
                    and best is not None
                    and (now.objective, now.figures.positions) < (best.objective, best.figures.positions)
                )
            return not self._targets.is_open(stations, capacity)

        with board.watching(pointless) as halt:
            slot = search_crews(shop, quest, yard, beam, halt)
        if slot >= 0:
            plan = self._replay(shop, quest, beam, yard, slot)
            evaluation = board.offer(mirrored(plan) if backward else plan)
            if not evaluation.valid:
                self._targets.found_invalid(evaluation.figures.stations, capacity)
        elif not halt[0]:
            self._targets.failed(capacity)

    def _question(self) -> tuple[int, int, int]:
        """The stations, cycle and positions to try for."""
        board, best = self._board, self._board.run.best
        if self._shorten and best:
            stations = board.most_stations if board.goal == "cycle_time" else best.figures.stations
            return stations, board.capacity_of_best(), best.figures.positions - 1
        return *self._targets.next(), self._instance.goal.max_positions or UNLIMITED

    def _width(self, layers: int) -> int:
        each = bytes_per_width(self._instance.size, layers) + layers * (24 + 4 * len(self._instance.piece))
        most = tuning.CREW_MEMORY / max(2, self._board.run.settings.workers) / each
        doublings = min(60, self._targets.level / tuning.CREW_PASSES_PER_DOUBLING)
        return max(1, int(min(most, tuning.CREW_FIRST_WIDTH * 2**doublings)))

    def _quest(self, stations: int, capacity: int, positions: int, *, backward: bool) -> Quest:
        instance, random = self._instance, self._random
        times = instance.least_times
        share = times.mean(axis=0) / capacity
        works = [instance.work_ahead] if backward else [instance.work_behind, instance.work_ahead][: 1 + instance.is_u]
        works = [work / max(1.0, work.max()) for work in works]
        first, last = (np.array(window, dtype=np.int64) for window in self._windows)
        if not instance.is_u:
            links, order = (
                (instance.before, range(instance.size))
                if backward
                else (instance.after, range(instance.size - 1, -1, -1))
            )
            last = np.minimum(last, positions + 1 - ints(chain_positions(links, order, times[0].tolist(), capacity)))
        lone = np.roll(last, instance.size) == 0 if instance.is_u else np.ones(instance.size, dtype=np.bool_)
        bound_side = ints(len(places) == 1 and instance.has_waits for places in instance.places)
        length = random.uniform(*tuning.LENGTH_APPEAL)
        behind = random.uniform(*tuning.FOLLOWERS_APPEAL)
        sided = random.uniform(*tuning.SIDE_APPEAL)
        appeal = [length * share / max(share.max(), 1e-12) + behind * work + sided * bound_side for work in works]
        value = share * (
            1
            + random.uniform(*tuning.LENGTH_VALUE) * share
            + random.uniform(*tuning.FOLLOWERS_VALUE) * np.max(works, axis=0)
            + random.uniform(*tuning.SIDE_VALUE) * bound_side
        )
        for burden in instance.burdens:
            borne = random.uniform(*tuning.BURDEN_VALUE) * np.array(burden.amounts) / burden.limit
            value = value + borne * _tightness(burden, stations)
        weights = self._weights(capacity)
        cramped = positions < stations
        return Quest(
            capacity=capacity,
            stations=stations,
            positions=positions,
            crews=self._favoured_crews(cramped),
            way=self._shop.ways_from[:-1] + ints(instance.quickest),
            first=first,
            last=last,
            lone=lone,
            appeal=np.concatenate(appeal),
            value=value,
            key=hash_keys(instance.size),
            weight=np.column_stack([weight for weight, _, _ in weights]),
            weight_limit=ints(limit for _, limit, _ in weights),
            weight_places=ints(places for _, _, places in weights),
            noise=random.uniform(*tuning.NOISE),
            impatience=random.uniform(*tuning.IMPATIENCE),
            compactness=10 ** random.uniform(*(tuning.CRAMPED_COMPACTNESS if cramped else tuning.COMPACTNESS)),
            snugness=random.uniform(*tuning.SNUGNESS),
            tries=tuning.CREW_TRIES,
        )

    def _favoured_crews(self, cramped: bool) -> Ints:
        """Crews are drawn evenly from this list, so repeats are preferences: for full crews when floor is short."""
        desks = (self._crews[:, :, 0] >= 0).sum(axis=1)
        pairs = (self._crews[:, :, 1] >= 0).sum(axis=1)
        power = int(self._random.integers(0, tuning.CREW_SIZE_POWERS)) + cramped
        return np.repeat(self._crews, desks**power * (1 + tuning.PAIR_PREFERENCE * pairs * (not cramped)), axis=0)

    def _weights(self, capacity: int) -> list[tuple[Ints, int, int]]:
        """Work that must still fit: for each model, by bin packing, and on each line and workplace alone."""
        instance, places = self._instance, self._shop.places
        times, everywhere = instance.least_times, (1 << len(instance.workplaces)) - 1
        weights = [(row, capacity, everywhere) for row in times[: tuning.MODELS_BOUNDED]]
        weights.append((*max(weightings(times[0], capacity), key=lambda pair: pair[0].sum() / pair[1]), everywhere))
        weights += [(ints(burden.amounts), burden.limit, everywhere) for burden in instance.burdens]
        by_line = [
            sum(1 << w for w, place in enumerate(instance.workplaces) if place.line == h) for h in set(instance.line)
        ]
        single = [1 << own[0] for own in instance.places if len(own) == 1]
        return weights + [
            (times[0] * (places & ~mask == 0), capacity, mask) for mask in sorted({*by_line, *single} - {everywhere})
        ]

    def _yard(self, quest: Quest, beam: Beam) -> Yard:
        size, picks, models = self._instance.size, quest.appeal.size, self._shop.time.shape[1]
        slots, pieces = beam.key.size, max(self._instance.piece) + 1
        return Yard(
            slot_taken=np.zeros((slots, pieces), dtype=np.int32),
            slot_crew=zeros(slots),
            slot_focus=np.zeros(slots),
            slot_dice=zeros(slots),
            focus=np.ones(1),
            dice=self._random.integers(0, 2**63, 1),
            done=zeros(size // 64 + 1),
            waiting=zeros(picks),
            ready=zeros(picks),
            open_picks=zeros(picks),
            due=zeros(quest.weight_limit.size),
            taken=zeros(pieces),
            piece_of=self._piece_of,
            lane_end=zeros(LARGEST_CREW, 2, models),
            lane_top=zeros(LARGEST_CREW, 2),
            lane_piece=zeros(LARGEST_CREW, 2),
            full=zeros(LARGEST_CREW),
            borne=zeros(LARGEST_CREW, len(self._instance.burdens)),
            walk=zeros(LARGEST_CREW),
            earliest=zeros(picks, models),
            group_end=zeros(self._instance.group_count, 2, models),
            ends=zeros(models),
            desk_of=zeros(size) - 1,
            log=zeros(size, 3),
        )

    def _replay(self, shop: Shop, quest: Quest, beam: Beam, yard: Yard, last: int) -> Plan:
        instance, picks = self._instance, []
        for slot in path_to(beam, last):
            parent, crew = beam.parent[slot], int(yard.slot_crew[slot])
            yard.done[:], yard.taken[:], yard.dice[0] = (
                beam.done[parent],
                yard.slot_taken[parent],
                yard.slot_dice[slot],
            )
            yard.focus[0] = yard.slot_focus[slot]
            placed, _, position = staff_crew(shop, quest, yard, crew, -1)
            log = yard.log[:placed].tolist()
            for pick, place, desk in log:
                task = pick % instance.size
                name = min(other for _, other, own in log if own == desk)
                picks.append(Step(task, position, place, name, instance.quickest[task]))
            yard.desk_of[:], yard.earliest[:], yard.group_end[:] = -1, 0, 0
        return in_line_order(instance, picks)
