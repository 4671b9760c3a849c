import itertools
from collections import Counter

import numpy as np
import pytest
import sympy
import tqdm.auto  # noqa: F401  (before a notebook's test sets TQDM_DISABLE)
from scipy import stats

from traffic_lib import (
    FukuiIshibashi,
    NagelSchreckenberg,
    Ring,
    Road,
    bond_currents,
    configurations,
    simulate,
    successors,
)
from traffic_lib._engine.bitwise import NoisyReplicas, Replicas
from traffic_lib._engine.enumeration import all_configurations
from traffic_lib._support.bits import BitCounter, coins, many_coins, pack, unpack
from traffic_lib.simulation import check_run

RNG = np.random.default_rng(1)


def as_words(cars):
    return ["".join(map(str, row)) for row in cars]


def test_a_history_is_seeded_and_starts_empty():
    history = simulate(Road(9, 0.3, 0.6), 50, seed=1)
    assert history.shape == (51, 9) and not history[0].any()
    assert np.array_equal(history, simulate(Road(9, 0.3, 0.6), 50, seed=1))
    assert not np.array_equal(history, simulate(Road(9, 0.3, 0.6), 50, seed=2))


def test_products_and_differences_of_a_history_are_right():
    history = simulate(Road(9, 0.3, 0.6), 3000, seed=1)
    exact = history.astype(object)
    assert np.array_equal((history.T @ history) ** 3, (exact.T @ exact) ** 3)
    assert np.diff(history, axis=0).min() == (2 * history - 1).min() == -1
    small = simulate(Road(9, 0.3, 0.6), 3e3, np.random.SeedSequence(1), dtype=np.uint8)
    assert small.dtype == np.uint8 and np.array_equal(small, history)


@pytest.mark.parametrize("v_max", range(1, 6))
def test_every_simulator_follows_the_rule_from_every_configuration(v_max):
    cars, words = all_configurations(7), configurations(7)
    roads = [Road(7, a, b, v_max) for a, b in itertools.product([0, 1], repeat=2)]
    if v_max == 2:
        roads += [Road(7, c[:3], c[3:]) for c in itertools.product([0, 1], repeat=5)]
    for road in [Ring(7, 0, v_max), *roads]:
        fitted = [
            road if road in roads else Ring(7, w.count("1"), v_max) for w in words
        ]
        starts = list(zip(fitted, words, strict=True))
        expected = [next(iter(successors(*start))) for start in starts]
        passing = [bond_currents(*start)[-1] for start in starts]
        for copies in (
            Replicas(check_run(road, None), cars, RNG),
            NoisyReplicas(check_run(road, FukuiIshibashi(0)), cars, RNG),
        ):
            copies.step()
            assert as_words(copies.cars()) == expected, road
            assert unpack(copies.rows[-1], 128).tolist() == passing, road
        assert as_words(simulate(r, 1, initial=w)[1] for r, w in starts) == expected


@pytest.mark.parametrize(
    "road",
    [
        *(Road(7, 0.3, 0.6, v_max) for v_max in range(1, 6)),
        Road(7, (0.2, 0.5, 0.7), (0.6, 0.3)),
    ],
)
@pytest.mark.parametrize("text", ["0000010", "0100001"])
def test_the_packed_simulators_toss_the_right_coins(road, text):
    law = successors(road, text)
    start = np.tile(np.array(list(text), dtype=np.uint8), (20_000, 1))
    rng = np.random.default_rng(1)
    for copies in (
        Replicas(check_run(road, None), start, rng),
        NoisyReplicas(check_run(road, FukuiIshibashi(0)), start, rng),
    ):
        copies.step()
        seen = Counter((copies.cars() @ 2 ** np.arange(7)[::-1]).tolist())
        counts = [seen[int(outcome, 2)] for outcome in law]
        expected = 20_000 * np.array([*law.values()])
        assert len(law) == 1 or stats.chisquare(counts, expected).pvalue > 1e-3


@pytest.mark.parametrize("toss", [coins, many_coins])
@pytest.mark.parametrize("probability", [0, 1e-5, 1e-3, 0.3, 0.5, 0.502, 0.9985, 1])
def test_packed_coins_are_fair(toss, probability):
    words = next(toss(probability, (200_000,), np.random.default_rng(1)))
    heads = int(np.bitwise_count(words).sum())
    assert stats.binomtest(heads, 12_800_000, probability).pvalue > 1e-3
    pairs = int(np.bitwise_count(words[::2] & words[1::2]).sum())
    assert stats.binomtest(pairs, 6_400_000, probability**2).pvalue > 1e-3


def test_the_bit_counter_counts_past_its_digits():
    bits = (np.random.default_rng(1).random((9001, 2, 70)) < 0.95).astype(np.uint8)
    counter = BitCounter((2, 2))
    for words in pack(bits):
        counter.add(words)
    assert np.array_equal(counter.counts(slice(None))[:, :70], bits.sum(axis=0))


def printed(capsys):
    """A terminal's bar goes to standard error, and a notebook's to standard output."""
    return "".join(capsys.readouterr())


def test_a_progress_bar_shows_when_asked_for(capsys):
    simulate(Road(9, 0.3, 0.6), 20, progress=True)
    assert "/20" in printed(capsys)
    simulate(Road(9, 0.3, 0.6), 20)
    assert printed(capsys) == ""


def test_a_long_run_shows_progress_in_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr("traffic_lib._support.progress.PATIENCE_SECONDS", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    simulate(Road(9, 0.3, 0.6), 20)
    assert "/20" in printed(capsys)


@pytest.mark.parametrize(
    "drivers", [None, FukuiIshibashi(0.3), NagelSchreckenberg(0.3)]
)
def test_pieces_are_advised_only_where_they_make_the_same_run(drivers):
    road, rng = Road(30, 0.6, 0.4, 4), np.random.default_rng(1)
    last = "0" * 30
    for _ in range(20):
        last = simulate(road, 10, rng, initial=last, drivers=drivers)[-1]
    is_same = np.array_equal(last, simulate(road, 200, 1, drivers=drivers)[-1])
    with pytest.raises(ValueError, match="limit.*measure") as refusal:
        simulate(road, 10**9, drivers=drivers)
    assert ("in pieces" in str(refusal.value)) == is_same


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: simulate(Road(10**6, 0.3, 0.6), 10**6),
            "steps=.*limit is 999.*measure",
        ),
        (lambda: simulate(Road(3, 0.3, 0.6), 3 * 10**8), "hours"),
        (lambda: simulate(Road(9, 0.3, 0.6), -1), "steps.*-1"),
        (
            lambda: simulate(Road(9, sympy.Symbol("a"), 0.6), 1),
            "alpha must be a number",
        ),
        (lambda: simulate(Road(9, 0.3, 0.6), 1, initial="01"), "initial must have 9"),
        (lambda: simulate(Ring(4, 2), 1, initial="0111"), "2 cars.*holds 3"),
        (lambda: simulate(Ring(4, 2), 1, drivers=0.5), "drivers must be"),
        (lambda: simulate("road", 1), "road must be"),
        (lambda: simulate(Ring(4, 2), 1.5), "steps must be an integer.*1.5"),
        (lambda: simulate(Ring(4, 2), 1, dtype=str), "dtype must be"),
        (lambda: simulate(Ring(4, 2), 1, seed=-1), "seed must be.*-1"),
        (lambda: Ring(4, 5), "cars.*0 to 4, not 5"),
        (lambda: FukuiIshibashi(2), "delay must be a probability"),
    ],
)
def test_refusals_name_their_cause(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()
