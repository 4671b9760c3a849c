"""Both simulators of noisy drivers, against an exact chain on five sites.

The chain is written here from the words of the documentation, and shares no code with
the library. Its states hold each car's site and last speed.
"""

import itertools
import math
from collections import Counter, defaultdict

import numpy as np
import pytest
from scipy import stats

from traffic_lib import (
    FukuiIshibashi,
    NagelSchreckenberg,
    Ring,
    Road,
    measure,
    simulate,
)
from traffic_lib._engine.bitwise import NoisyReplicas
from traffic_lib.simulation import check_run

L, NOISE = 5, 0.3
KINDS = [FukuiIshibashi, NagelSchreckenberg]
PLACES = [
    *(Road(L, 0.4, 0.6, v_max) for v_max in (1, 2, 3, 4)),
    Road(L, (0.2, 0.5, 0.7), (0.6, 0.3)),
    *(Ring(L, cars, v_max) for cars, v_max in [(1, 4), (1, 2), (2, 2), (2, 3), (3, 1)]),
]


def choices(road, kind, site, last, gap):
    """The distances that one car may move, with their probabilities."""
    speed = min(gap, road.v_max, last + 1 if kind is NagelSchreckenberg else math.inf)
    if isinstance(road, Road) and site + speed > L:
        beta = road.beta[L - site] if isinstance(road.beta, tuple) else road.beta
        return [(speed, beta), (L - site, 1 - beta)]
    if speed == road.v_max or (speed > 0 and kind is NagelSchreckenberg):
        return [(speed, 1 - NOISE), (speed - 1, NOISE)]
    return [(speed, 1)]


def entries(road, sites):
    """The cars that may enter, with their probabilities."""
    if isinstance(road, Ring):
        return [([], 1)]
    room, found, none_yet = min([road.v_max, *(i - 1 for i in sites)]), [], 1
    for site in range(room, 0, -1):
        alpha = road.alpha
        if isinstance(alpha, tuple):
            alpha = alpha[2] if room == 1 else alpha[site - 1]
        found.append(([(site, road.v_max)], none_yet * alpha))
        none_yet *= 1 - alpha
    return [*found, ([], none_yet)]


def next_law(road, kind, law):
    """Take one step; return the new law, and the mean number that pass site L."""
    new, passed = defaultdict(float), 0
    for cars, weight in law.items():
        sites = [site for site, _ in cars]
        ahead = [*sites[1:], sites[0] + L if isinstance(road, Ring) else math.inf]
        options = [
            choices(road, kind, site, last, front - site - 1)
            for (site, last), front in zip(cars, ahead, strict=False)
        ]
        for (entered, p), *moves in itertools.product(entries(road, sites), *options):
            chance = weight * p * math.prod(q for _, q in moves)
            moved = [(i + d, d) for i, (d, _) in zip(sites, moves, strict=True)]
            passed += chance * sum(i > L for i, _ in moved)
            if isinstance(road, Ring):
                moved = [((i - 1) % L + 1, d) for i, d in moved]
            new[tuple(sorted(car for car in entered + moved if car[0] <= L))] += chance
    return new, passed


def start_of(road):
    cars = road.cars if isinstance(road, Ring) else 2
    return "1" * cars + "0" * (L - cars), {
        tuple((i + 1, road.v_max) for i in range(cars)): 1
    }


def by_word(law):
    words = Counter()
    for cars, chance in law.items():
        words["".join("01"[i in dict(cars)] for i in range(1, L + 1))] += chance
    return +words


def stationary(road, kind):
    _, law = start_of(road)
    density, current = np.zeros(L), 0
    for time in range(100):
        law, passed = next_law(road, kind, law)
        if time >= 100 - L:  # a ring may end up going round and round
            current += passed / L
            for word, chance in by_word(law).items():
                density += np.array([*word], dtype=int) * chance / L
    return density, current


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("road", PLACES, ids=str)
def test_the_bit_planes_have_the_exact_law_at_each_time(road, kind):
    (word, law), count = start_of(road), 2**16
    start = np.tile(np.array([*word], dtype=np.uint8), (count, 1))
    copies = NoisyReplicas(
        check_run(road, kind(NOISE)), start, np.random.default_rng(1)
    )
    for _ in range(8):
        copies.step()
        law, _ = next_law(road, kind, law)
        seen = np.bincount(copies.cars() @ 2 ** np.arange(L)[::-1], minlength=2**L)
        exact = [min(by_word(law)[f"{n:05b}"], 1) for n in range(2**L)]
        low, high = stats.binom.interval(1 - 1e-6, count, exact)
        assert np.all((low <= seen) & (seen <= high))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("road", PLACES, ids=str)
def test_measure_finds_the_exact_density_and_current(road, kind):
    density, current = stationary(road, kind)
    found = measure(road, 300, 1024, seed=1, burn_in=100, drivers=kind(NOISE))
    assert np.all(abs(found.density - density) < 4.5 * found.density_error + 1e-4)
    assert abs(found.current - current) < 4.5 * found.current_error + 1e-9 < 0.004


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("road", PLACES, ids=str)
def test_a_history_goes_on_as_the_exact_chain_predicts(road, kind):
    # Follow the law of the speeds, given the history so far. Every step must then be
    # possible, and each site must fill as often as predicted.
    word, law = start_of(road)
    history = simulate(road, 1500, seed=1, initial=word, drivers=kind(NOISE))
    excess, variance = np.zeros((2, L))
    for row in history[1:]:
        law, _ = next_law(road, kind, law)
        words, seen = by_word(law), "".join(map(str, row))
        assert words[seen] > 0
        chances = sum(p * np.array([*w], dtype=int) for w, p in words.items())
        excess += row - chances
        variance += abs(chances * (1 - chances))
        sites = (np.flatnonzero(row) + 1).tolist()
        law = {c: p / words[seen] for c, p in law.items() if [*dict(c)] == sites}
    assert np.all(abs(excess) < 4 * np.sqrt(variance) + 1e-9)
