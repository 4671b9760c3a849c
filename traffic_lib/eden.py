"""Garden of Eden states, transient states, and the parts of the rest (chapter 6).

A *Garden of Eden* state has no predecessor. A *transient* state has stationary
probability zero; the rest are *recurrent*. All of this holds for any rates
strictly between 0 and 1, so the functions here ask for none.

Call a gap between two cars *short* if it has fewer than ``v_max`` holes, and a
run of more than ``v_max`` holes *long*. A configuration is transient if a short
gap stands anywhere to the left of a long run, and a Garden of Eden if only one
car parts them.
"""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from traffic_lib import core
from traffic_lib._support import check, limits
from traffic_lib._support.check import shown
from traffic_lib._support.types import Configuration

__all__ = [
    "Parts",
    "count_garden_of_eden",
    "count_recurrent",
    "forbidden_words",
    "garden_of_eden_states",
    "is_garden_of_eden",
    "is_recurrent",
    "predecessors",
    "split",
]


def forbidden_words(v_max: int = 2) -> list[str]:
    """List the words that make a configuration a Garden of Eden.

    Examples
    --------
    >>> forbidden_words()
    ['11000', '101000']
    """
    return core.forbidden_words(check.v_max(v_max))


def is_garden_of_eden(configuration: Configuration, v_max: int = 2) -> bool:
    """Tell whether a configuration has no predecessor.

    Examples
    --------
    >>> is_garden_of_eden("0110001"), is_garden_of_eden("11001000")
    (True, False)
    """
    text, v_max = _check(configuration, v_max)
    return any(word in text for word in forbidden_words(v_max))


def is_recurrent(configuration: Configuration, v_max: int = 2) -> bool:
    """Tell whether a configuration has a positive stationary probability.

    Examples
    --------
    >>> is_recurrent("0001100"), is_recurrent("11001000")
    (True, False)
    """
    text, v_max = _check(configuration, v_max)
    free_part = text[: _end_of_free_part(text, v_max)]
    return re.search(f"10{{0,{v_max - 1}}}1", free_part) is None


def predecessors(configuration: Configuration, v_max: int = 2) -> list[str]:
    """List the configurations that can turn into this one in a single step.

    Examples
    --------
    >>> predecessors("00110")
    ['00111', '01011', '10011']
    >>> predecessors("11000")
    []
    """
    text, v_max = _check(configuration, v_max)
    length = len(text)
    # A partial past is the old sites of the cars seen so far, from right to left.
    # It starts with whatever was ahead of the leader: nothing in reach, a car
    # that has since left, or the shut exit, which acts like a car on site L + 1.
    ahead = [*range(length - v_max + 1, length + 2), length + v_max + 1]
    pasts: list[tuple[int, ...]] = [(site,) for site in ahead]
    work = 0
    for site in range(length, 0, -1):
        if text[site - 1] == "0":
            continue
        pasts = [
            (*past, old)
            for past in pasts
            for old in range(site - v_max, site + 1)
            if min(old + v_max, past[-1] - 1) == site
        ]
        work += len(pasts) * length
        if work > limits.PREDECESSOR_WORK:
            raise ValueError(
                f"configuration {shown(text)} has too many predecessors, or too many "
                "cars, to list them; is_garden_of_eden tells whether it has any"
            )
    sites = range(1, length + 1)
    return sorted({"".join("01"[s in past] for s in sites) for past in map(set, pasts)})


class Parts(NamedTuple):
    """A recurrent configuration, cut in three. Any part may be empty."""

    free: str
    middle: str
    jam: str


def split(configuration: Configuration, v_max: int = 2) -> Parts:
    """Cut a recurrent configuration into its free part, middle part and jam.

    The free part ends with the last long run of holes or, failing one, before
    the first car. The middle part is as many cars as follow, each with exactly
    ``v_max`` holes ahead. The jam is the rest. A transient state raises an error.

    Examples
    --------
    >>> split("0100010010011010")
    Parts(free='01000', middle='100100', jam='11010')
    """
    text, v_max = _check(configuration, v_max)
    if not is_recurrent(text, v_max):
        raise ValueError(
            f"configuration {shown(text)} is transient, so it has no three parts: a "
            f"gap shorter than {v_max} stands to the left of {'0' * (v_max + 1)}"
        )
    middle_start = jam_start = _end_of_free_part(text, v_max)
    while text.startswith("1" + "0" * v_max, jam_start):
        jam_start += v_max + 1
    return Parts(text[:middle_start], text[middle_start:jam_start], text[jam_start:])


def garden_of_eden_states(length: int, v_max: int = 2) -> Iterator[str]:
    """Iterate, in order, over the configurations with no predecessor.

    They soon number nearly 2**length, so the length is limited to 26.

    Examples
    --------
    >>> list(garden_of_eden_states(6))
    ['011000', '101000', '110000', '110001', '111000']
    """
    words = forbidden_words(v_max)
    length = check.length(length, check.v_max(v_max))
    limits.listing_states(length)
    every = map("".join, itertools.product("01", repeat=length))
    return filter(re.compile("|".join(words)).search, every)


def count_garden_of_eden(length: int, v_max: int = 2) -> int:
    """Count the configurations with no predecessor, on up to 10,000 sites.

    Examples
    --------
    >>> count_garden_of_eden(8), count_garden_of_eden(13)
    (44, 3194)
    """
    allowed = _count_allowed(length, v_max, jam_lasts=False)
    return (1 << int(length)) - allowed


def count_recurrent(length: int, v_max: int = 2) -> int:
    """Count the recurrent configurations, on up to 10,000 sites.

    Examples
    --------
    >>> 2**8 - count_recurrent(8), 2**13 - count_recurrent(13)
    (45, 3480)
    """
    return _count_allowed(length, v_max, jam_lasts=True)


def _count_allowed(length: int, v_max: int, jam_lasts: bool) -> int:
    """Count the words in which no long run of holes comes while we are in a jam.

    Reading from the left, we need only remember the holes since the last car and
    whether we are in a jam. A short gap starts a jam. Unless ``jam_lasts``, a gap
    of exactly ``v_max`` ends it. The transfer matrix moves counts between those
    states, one site at a time.
    """
    v_max = check.v_max(v_max)
    length = check.length(length, v_max)
    limits.counting_states(length)

    states = list(itertools.product(range(v_max + 1), [False, True]))
    transfer = np.zeros((len(states), len(states)), dtype=object)
    for row, (holes, in_jam) in enumerate(states):
        after_car = (0, holes < v_max or (in_jam and jam_lasts))
        transfer[row, states.index(after_car)] += 1
        if holes < v_max or not in_jam:
            after_hole = (min(holes + 1, v_max), in_jam)
            transfer[row, states.index(after_hole)] += 1

    counts = np.zeros(len(states), dtype=object)
    counts[states.index((v_max, False))] = 1  # no car yet, so no short gap
    for _ in range(length):
        counts = counts @ transfer
    return int(counts.sum())


def _end_of_free_part(text: str, v_max: int) -> int:
    long_run = "0" * (v_max + 1)
    if long_run in text:
        return text.rfind(long_run) + len(long_run)
    return text.index("1")


def _check(configuration: Configuration, v_max: int) -> tuple[str, int]:
    v_max = check.v_max(v_max)
    text = check.text(configuration)
    if len(text) <= v_max:
        raise ValueError(
            f"configuration must have more than v_max={v_max} sites, not {shown(text)}"
        )
    return text, v_max
