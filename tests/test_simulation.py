import itertools
from collections import Counter

import numpy as np
import pytest
import sympy
from scipy import stats

from traffic_lib import FukuiIshibashi, Ring, Road, simulate, successors
from traffic_lib._automaton import update
from traffic_lib._bits import BitCounter, coins, pack, unpack
from traffic_lib._packed import PackedReplicas
from traffic_lib._plain import PlainReplicas
from traffic_lib.chain import _all_cars

RNG = np.random.default_rng(1)


def test_a_history_is_seeded_and_starts_empty():
    history = simulate(Road(9, 0.3, 0.6), 50, seed=1)
    assert history.shape == (51, 9) and not history[0].any()
    assert np.array_equal(history, simulate(Road(9, 0.3, 0.6), 50, seed=1))
    assert not np.array_equal(history, simulate(Road(9, 0.3, 0.6), 50, seed=2))


@pytest.mark.parametrize("v_max", range(1, 6))
def test_packed_and_plain_rules_agree_on_every_configuration(v_max):
    cars = _all_cars(9).copy()
    roads = [Road(9, a, b, v_max) for a, b in itertools.product([0, 1], repeat=2)]
    if v_max == 2:
        roads += [Road(9, c[:3], c[3:]) for c in itertools.product([0, 1], repeat=5)]
    for road in [Ring(9, 4, v_max), *roads]:
        packed = PackedReplicas(road, cars, RNG)
        plain = PlainReplicas(road, cars, RNG, None)
        for ours, theirs in zip(
            packed.count(range(5)), plain.count(range(5)), strict=True
        ):
            assert np.array_equal(ours, theirs), road
        assert np.array_equal(packed.cars, plain.cars), road


@pytest.mark.parametrize("drivers", [None, FukuiIshibashi(0)])
@pytest.mark.parametrize("leaves", [0, 1])
def test_the_simulator_follows_the_exact_solvers_rule(drivers, leaves):
    cars = _all_cars(8).copy()
    plain = PlainReplicas(Road(8, 0, leaves, 3), cars, RNG, drivers)
    plain.step()
    assert np.array_equal(plain.cars, update(cars, 3, 0, bool(leaves)))


@pytest.mark.parametrize(
    "road",
    [
        *(Road(7, 0.3, 0.6, v_max) for v_max in range(1, 6)),
        Road(7, (0.2, 0.5, 0.7), (0.6, 0.3)),
    ],
)
@pytest.mark.parametrize("text", ["0000010", "0100001"])
def test_both_simulators_toss_the_right_coins(road, text):
    law = successors(road, text)
    start = np.tile(np.array(list(text), dtype=np.uint8), (20_000, 1))
    rng = np.random.default_rng(1)
    for copies in (
        PackedReplicas(road, start, rng),
        PlainReplicas(road, start, rng, None),
    ):
        copies.skip(range(1))
        seen = Counter((copies.cars @ 2 ** np.arange(7)[::-1]).tolist())
        counts = [seen[int(outcome, 2)] for outcome in law]
        expected = 20_000 * np.array([*law.values()])
        assert len(law) == 1 or stats.chisquare(counts, expected).pvalue > 1e-3


@pytest.mark.parametrize("probability", [0, 1e-3, 0.3, 0.5, 1])
def test_packed_coins_are_fair(probability):
    words = next(coins(probability, (20_000,), np.random.default_rng(1)))
    heads = int(unpack(words, 1_280_000).sum())
    assert stats.binomtest(heads, 1_280_000, probability).pvalue > 1e-3


def test_the_bit_counter_counts_past_its_digits():
    bits = (np.random.default_rng(1).random((9001, 2, 70)) < 0.95).astype(np.uint8)
    counter = BitCounter((2, 2))
    for words in pack(bits):
        counter.add(words)
    assert np.array_equal(counter.counts()[:, :70], bits.sum(axis=0))


def test_a_progress_bar_shows_when_asked_for(capsys):
    simulate(Road(9, 0.3, 0.6), 20, progress=True)
    assert "/20" in capsys.readouterr().err
    simulate(Road(9, 0.3, 0.6), 20)
    assert capsys.readouterr().err == ""


def test_a_long_run_shows_progress_in_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr("traffic_lib._progress.PATIENCE_SECONDS", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    simulate(Road(9, 0.3, 0.6), 20)
    assert "/20" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: simulate(Road(10**6, 0.3, 0.6), 10**6), "limit.*cells.*measure"),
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
        (lambda: Ring(4, 5), "cars.*0 to 4, not 5"),
        (lambda: FukuiIshibashi(2), "delay must be a probability"),
    ],
)
def test_refusals_name_their_cause(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()
