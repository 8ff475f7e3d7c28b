"""The ways in which bars can stand in one face of a cross-section.

A face has *frame* bars, which sit in the corners of the links and run its whole length, and *extra* bars of one
size between and behind them. The extras form a long group and a short one. All is symmetric about the web.
"""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from beamwright.model.arrays import Array
from beamwright.model.notation import bar_area

Spot = tuple[float, int]  # y, and the layer from 0
SPACER_SIZES = (25, 32, 40)
SPACER_PITCH = 1000.0


class Table(NamedTuple):
    """Patterns, as columns. Insets are from the inside of the links to a centre; layers count from 0.

    Those ending in 1 are of the frame with the long group, and those in 2 of all the bars.
    """

    size: Array
    family: Array  # patterns that differ only in their number of bars
    rank: Array  # within the family, by that number
    long: Array
    short: Array
    inset1: Array  # of the centroid
    inset2: Array
    spread1: Array  # the widest spacing in the outer layer
    spread2: Array
    deep_long: Array  # the inset of the group's deepest layer
    deep_short: Array
    layers_long: Array
    layers: Array
    closest: Array  # the least spacing in the outer layer
    tucked: Array


class Room(NamedTuple):
    """The space for extras beside one frame.

    `lanes` are the frame bars, of all the spans that the extras pass through, and `edge` the outermost that all
    of them share. `legs` are inner legs to keep clear of. Where the extras bridge a break in the frame
    (`bridging`), the frame does not count with them, and they may be tucked against its corner bars.
    """

    frame_size: int
    lanes: tuple[float, ...]
    edge: float
    legs: tuple[float, ...]
    link: int
    gaps: tuple[tuple[int, float, float], ...]  # for each size: the clear distance in a layer, and between layers
    layers: int
    pokers: tuple[tuple[tuple[float, ...], tuple[float, int]], ...]  # for each span: its frame, and the gaps it needs
    bridging: bool
    lap_room: float
    most: float  # the area of extras beyond which no more patterns are listed


class Pattern(NamedTuple):
    size: int
    long: tuple[Spot, ...]
    short: tuple[Spot, ...]
    insets: tuple[float, ...]  # of each layer


def spacer_size(gap: float) -> int:
    return next((size for size in SPACER_SIZES if size >= gap), SPACER_SIZES[-1])


def leaves_poker_gaps(bars: list[tuple[float, float]], poker: tuple[float, int]) -> bool:
    """`bars` are (y, size), in any layers."""
    if not poker[0]:
        return True
    reach, found = math.inf, 0
    for left, right in sorted((y - size / 2, y + size / 2) for y, size in bars):
        found += int(max(left - reach, 0) // poker[0])
        reach = right if reach == math.inf else max(reach, right)
    return found >= poker[1]


def _takes_poker(room: Room, lanes: list[float], size: int) -> bool:
    extras = [(y, float(size)) for y in lanes]
    return all(leaves_poker_gaps([(y, room.frame_size) for y in frame] + extras, gaps) for frame, gaps in room.pokers)


def clear_of(legs: tuple[float, ...], link: int, y: float, size: float) -> bool:
    return all(abs(y - leg) >= (size + link) / 2 - 0.06 for leg in legs)


@lru_cache(maxsize=2048)
def patterns(room: Room) -> tuple[Array, list[Pattern]]:
    """Every pattern, as the rows of a Table and as positions. The first has no extras."""
    frame = [y for y in room.lanes if abs(y) <= room.edge]
    spread = max(b - a for a, b in pairwise(frame))
    half = room.frame_size / 2
    rows: list[tuple[float, ...]] = [(room.frame_size, 0, 0, 0, 0, half, half, spread, spread, 0, 0, 0, 0, 1e3, 0)]
    found = [Pattern(room.frame_size, (), (), ())]
    family = 0
    for size, gap, layer_gap in room.gaps:
        step = max(spacer_size(layer_gap), layer_gap) + room.lap_room
        second = max(size, room.frame_size) + step + size / 2
        insets = (size / 2, *(second + k * (size + step) for k in range(room.layers - 1)))
        for tucked in (False, True)[: 1 + room.bridging]:
            family += 1
            for rank, units in enumerate(_fillings(room, size, gap, tucked)):
                spots = tuple(spot for unit in units for spot in unit)
                inset, spacings = _measures(room, frame, size, insets, spots)
                for long, short in _splits(units):
                    if len(long) < 2 and room.bridging:
                        continue
                    inset_1, spacings_1 = _measures(room, frame, size, insets, long) if short else (inset, spacings)
                    deep = long[-1][1], short[-1][1] if short else 0
                    found.append(Pattern(size, long, short, insets))
                    rows.append((
                        size, family, rank, len(long), len(short), inset_1, inset, max(spacings_1), max(spacings),
                        insets[deep[0]], insets[deep[1]], deep[0], max(deep), min(spacings), tucked,
                    ))  # fmt: skip
    return np.array(rows, dtype=float).T, found


def _measures(
    room: Room, frame: list[float], size: int, insets: tuple[float, ...], spots: tuple[Spot, ...]
) -> tuple[float, list[float]]:
    """The inset of the centroid of some extras with their frame, and the spacings along their outer layer."""
    counted = [] if room.bridging else frame
    weight, outer = len(counted) * (room.frame_size / size) ** 2, 0 if counted else spots[0][1]
    inset = (weight * room.frame_size / 2 + sum([insets[layer] for _, layer in spots])) / (weight + len(spots))
    lanes = sorted(counted + [y for y, layer in spots if layer == outer])
    return inset, [b - a for a, b in pairwise(lanes)] or [1e3]


def _splits(units: list[tuple[Spot, ...]]) -> list[tuple[tuple[Spot, ...], tuple[Spot, ...]]]:
    """The long group takes the first units. A lone middle bar may go to either group."""
    first_layer = sum(unit[0][1] == 0 for unit in units)
    cuts = {len(units), first_layer, *(round(len(units) * share) for share in (0.34, 0.5, 0.67))} - {0}
    orders = [units]
    if first_layer > 1 and len(units[first_layer - 1]) == 1 and first_layer == len(units):
        orders.append([units[-1], *units[:-1]])
    found = {}
    for order in orders:
        for cut in sorted(cuts, reverse=True):
            long, short = (tuple(spot for unit in part for spot in unit) for part in (order[:cut], order[cut:]))
            found[frozenset(long)] = (long, short)
    return list(found.values())


def _units(lanes: list[float], layer: int) -> list[tuple[Spot, ...]]:
    """Pairs from the outside in, and then the middle bar."""
    pairs: list[tuple[Spot, ...]] = [((-y, layer), (y, layer)) for y in sorted(lanes, reverse=True) if y > 0]
    return [*pairs, *([((0.0, layer),)] if 0 in lanes else [])]


def _fillings(room: Room, size: int, gap: float, tucked: bool) -> list[list[tuple[Spot, ...]]]:
    """Ever more bars: along the first layer, and then behind its fullest forms."""
    most = max(room.most / bar_area(size), 1) + 2
    firsts = _first_layers(room, size, gap, tucked, most)
    found = [_units(lanes, 0) for lanes in firsts if lanes]
    if firsts and len(firsts[-1]) >= most:
        return found
    for first in firsts[-2:]:
        behind: list[float] = []
        anchors = first if tucked else [*first, *(y for y in room.lanes if abs(y) <= room.edge)]
        for y in sorted({abs(y) for y in anchors}, reverse=True):
            trial = sorted({*behind, y, -y + 0.0})
            fits = all(b - a >= size + gap - 1e-6 for a, b in pairwise(trial)) and clear_of(
                room.legs, room.link, y, size
            )
            if fits and _takes_poker(room, [*first, *trial], size):
                behind = trial
        units = _units(first, 0)
        for layer in range(1, room.layers if len(behind) > 1 else 0):
            for unit in _units(behind, layer):
                units = [*units, unit]
                found.append(units)
    by_number = {sum(map(len, units)): units for units in found if max(u[0][1] for u in units) > 0}
    by_number |= {sum(map(len, units)): units for units in found if max(u[0][1] for u in units) == 0}
    return [by_number[number] for number in sorted(by_number) if number <= most]


def _first_layers(room: Room, size: int, gap: float, tucked: bool, most: float) -> list[list[float]]:
    """Each adds a bar to the widest bay between frame bars, and to its mirror image."""
    posts = [(y, float(room.frame_size)) for y in room.lanes]
    own: list[float] = []
    if tucked:
        y = room.edge - (room.frame_size + size) / 2
        others = [(lane, width) for lane, width in posts if abs(lane) != room.edge]
        apart = all(abs(y - lane) - (size + width) / 2 >= gap for lane, width in others)
        if not apart or 2 * y - size < max(gap, 2 * room.frame_size) or not clear_of(room.legs, room.link, y, size):
            return []
        own = [-y, y]
    fixed = sorted(posts + [(y, float(size)) for y in own])
    bays = [(a + wa / 2, b - wb / 2) for (a, wa), (b, wb) in pairwise(fixed) if 0 < b <= room.edge]
    counts = [0] * len(bays)
    layers = [own] if _takes_poker(room, own, size) else []
    while not layers or len(layers[-1]) < most:
        order = sorted(range(len(bays)), key=lambda k: -(bays[k][1] - bays[k][0] - counts[k] * size) / (counts[k] + 1))
        trials = ([count + (j == k) * step for j, count in enumerate(counts)] for step in (1, 2) for k in order)
        step = next(((t, lanes) for t in trials if (lanes := _spread(room, own, bays, t, size, gap)) is not None), None)
        if step is None:
            break
        counts = step[0]
        layers.append(sorted(own + step[1]))
    return layers


def _spread(
    room: Room, tucked: list[float], bays: list[tuple[float, float]], counts: list[int], size: int, gap: float
) -> list[float] | None:
    """Evenly in each bay if that leaves the poker its gaps; else packed against the bay's sides."""
    gap += 0.1  # for the rounding of y
    if any(
        count * size + (count + 1) * gap > right - left
        for (left, right), count in zip(bays, counts, strict=True)
        if count
    ):
        return None
    for packed in (False, True):
        lanes: list[float] = []
        for (left, right), count in zip(bays, counts, strict=True):
            clear = (right - left - count * size) / (count + 1)
            for k in range(count):
                if packed and k < count // 2:
                    y = left + gap + size / 2 + k * (size + gap)
                elif packed and (k >= (count + 1) // 2 or left > 0):
                    y = right - gap - size / 2 - (count - 1 - k) * (size + gap)
                else:
                    y = left + clear + size / 2 + k * (size + clear)
                lanes += [round(y, 1) + 0.0] + [round(-y, 1)] * (left > 0)
        if all(clear_of(room.legs, room.link, y, size) for y in lanes) and _takes_poker(room, tucked + lanes, size):
            return lanes
    return None
