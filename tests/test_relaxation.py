import math
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy.optimize import minimize_scalar

from traffic_lib import (
    Road,
    configurations,
    relaxation_time,
    stationary_state,
    successors,
    transition_matrix,
    wall,
)
from traffic_lib._engine.wall.walk import WallChain, table
from traffic_lib._support.numbers import as_decimal, wide_decimals
from traffic_lib.road import ends_of

ROADS = [
    *(Road(7, 0.2, 0.6, v_max) for v_max in range(1, 6)),
    Road(8, 0.375, 0.5),
    Road(8, 0.95, 0.9),
    Road(7, 0.7, 1),
    Road(7, 1, 0.4, 3),
    Road(7, (0.3, 0.5, 0.2), (0.75, 0.2)),
]


def recurrent_chain(road):
    state = stationary_state(road, "enumeration")
    law = np.array([state.probability(text) for text in configurations(road.length)])
    return transition_matrix(road).toarray(), law > 0


@pytest.mark.parametrize("road", ROADS, ids=str)
def test_relaxation_time_is_the_full_chains(road):
    matrix, kept = recurrent_chain(road)
    second = np.sort(abs(np.linalg.eigvals(matrix[np.ix_(kept, kept)])))[-2]
    assert relaxation_time(road) == pytest.approx(-1 / math.log(second), rel=1e-7)


def determinant_is_positive(steps, shift):
    """The sign of det(shift - Q), by banded elimination in long decimals."""
    rows = [{n: shift} for n in range(len(steps.states))]
    for row, column, chance in zip(
        steps.before, steps.after, steps.chance, strict=True
    ):
        rows[row][column] = rows[row].get(column, 0) - chance
    negative_pivots = 0
    for n, row in enumerate(rows):
        pivot = row.pop(n)
        negative_pivots += pivot < 0
        for later in rows[n + 1 : n + 20]:
            if n in later:
                factor = later.pop(n) / pivot
                for column, entry in row.items():
                    later[column] = later.get(column, 0) - factor * entry
    return negative_pivots % 2 == 0


@pytest.mark.parametrize("rates", [(0.3, 0.6, 2), (0.7, 0.4, 2), (0.2, 0.7, 3)])
def test_the_eigenvalue_survives_high_precision_on_200_sites(rates):
    road = Road(200, *rates)
    second = math.exp(-1 / relaxation_time(road))
    with wide_decimals(150):
        chain = WallChain(ends_of(road), Decimal)
        steps = table(chain)
        # The determinant changes sign at 1, and next at the second eigenvalue.
        for shift in np.linspace(second + 1e-11, 1 - 1e-9, 12):
            assert not determinant_is_positive(steps, Decimal(shift))
        assert determinant_is_positive(steps, Decimal(second - 1e-11))


def test_relaxation_on_the_edges():
    assert relaxation_time(Road(9, 1, 1)) == math.inf
    assert relaxation_time(Road(9, 0, 0.5)) == relaxation_time(Road(9, 0.5, 0)) == 0
    assert relaxation_time(Road(90, Fraction(1, 2), 1)) == pytest.approx(
        1 / math.log(2)
    )


@pytest.mark.parametrize("v_max", range(1, 7))
@pytest.mark.parametrize("rates", [(1, 0.3), (0.3, 1), (0.95, 1)])
def test_on_an_edge_a_road_forgets_as_fast_as_its_one_stream(rates, v_max):
    matrix, kept = recurrent_chain(Road(v_max + 1, *rates, v_max))
    second = np.sort(abs(np.linalg.eigvals(matrix[np.ix_(kept, kept)])))[-2]
    for length in (7, 100, 100_000):
        found = relaxation_time(Road(length, *rates, v_max))
        assert found == pytest.approx(-1 / math.log(second), rel=1e-10)


def test_an_edge_that_all_but_cycles_is_refused():
    for road in Road(50, 1 - 1e-13, 1, 20), Road(50, (0.4, 1, 1), (1, 1 - 1e-14)):
        with pytest.raises(ValueError, match="too slowly"):
            relaxation_time(road)
    for betas in (1, 1), (1, 0):
        assert relaxation_time(Road(50, (0.4, 1, 1), betas)) == math.inf


def test_with_one_tiny_rate_only_the_other_end_counts():
    found = relaxation_time(Road(500, 1e-30, 0.3))
    assert found == pytest.approx(-1 / math.log(0.7), rel=1e-9)


def test_five_rates_on_an_edge_do_not_depend_on_the_length():
    short, long = (Road(length, (0.4, 1, 1), (0.3, 0.8)) for length in (4, 301))
    matrix, kept = recurrent_chain(short)
    second = np.sort(abs(np.linalg.eigvals(matrix[np.ix_(kept, kept)])))[-2]
    assert relaxation_time(long) == pytest.approx(-1 / math.log(second), rel=1e-9)


def time_by_squaring(road):
    """The full chain's own time constant, from a vast power of it in long decimals."""
    alike = (
        np.vectorize(lambda x: x if x in (0, 1) else 0.5, [float])(x).tolist()
        for x in (road.alpha, road.beta)
    )
    law = stationary_state(Road(road.length, *alike, road.v_max)).law()
    kept = [text for text in law if law[text]]
    if len(kept) == 1:
        return 0.0
    with wide_decimals(400):
        rows = [successors(road, text) for text in kept]
        chain = np.array(
            [[as_decimal(Fraction(r.get(t, 0))) for t in kept] for r in rows]
        )
        power, log_size = (
            (chain[:-1] - chain[-1])[:, :-1],
            0,
        )  # without the eigenvalue 1
        for n in range(70):
            size = abs(power).max()
            log_size += size.ln() / 2**n
            power = (power / size) @ (power / size)
        return float(-1 / log_size)


def time_by_diagonalising(length, alpha, beta, v_max):
    """All the eigenvalues of chapter 14's chain, in a basis that undoes the drift."""
    states = [(z, y) for y in range(1, length + 2) for z in range(y)[-1 - v_max :]]
    chain = np.zeros((len(states), len(states)))
    for row, state in enumerate(states):
        for after, chance in wall.step(*state, length, alpha, beta, v_max).items():
            chain[row, states.index(after)] = chance
    y = np.array(states)[:, 1]
    advance = (y - y[:, np.newaxis]) * (chain > 0)

    def growth(tilt):  # of the bulk, made a ring of one site
        holes = [y - z - 1 for z, y in states]
        rows = (y == length // 2)[:, np.newaxis] * chain * np.exp(tilt * advance)
        by_holes = np.eye(v_max + 1)[holes]
        return abs(np.linalg.eigvals(by_holes.T @ rows @ by_holes)).max()

    tilt = minimize_scalar(growth, bounds=(-30, 30)).x
    sizes = abs(np.linalg.eigvals(chain * np.exp(tilt * advance)))
    return -1 / math.log(np.sort(sizes)[-2])


def extreme_rate(rng, digits):
    tiny = 10 ** -rng.uniform(1, digits)
    return float(rng.choice([1 - tiny, tiny, rng.random()], p=[0.5, 0.15, 0.35]))


@pytest.mark.parametrize("seed", range(24))
def test_short_roads_at_extreme_rates_have_six_digits_or_are_refused(seed):
    rng = np.random.default_rng(seed)
    rates = [Fraction(extreme_rate(rng, 13)) for _ in range(5)]
    if seed % 3:
        road = Road(4, *rates[:2], int(rng.integers(1, 4)))
    else:
        rates[rng.integers(5)] = int(rng.integers(2))
        road = Road(4, rates[:3], rates[3:])
    expected = time_by_squaring(road)
    try:
        found = relaxation_time(road)
    except ValueError as refusal:
        assert re.search("too slowly|rounding hides", str(refusal))
        assert min(min(rate, 1 - rate) or 1 for rate in rates) < 1e-8
    else:
        assert found == pytest.approx(expected, rel=max(1e-6, 1e-14 * expected))


@pytest.mark.parametrize(
    "road",
    [
        (113, 0.9985, 0.9974, 3),  # a quarter of the way round the circle
        (118, 0.9997, 0.9992, 1),  # near -1
        (175, 1 - 2e-7, 0.67, 2),  # on a ring of others, which are nearly as large
        (234, 0.999999812467463, 0.9271669354015911, 1),
        (124, 0.716, 0.99994, 3),  # real, but not yet so on a short road
        (101, 1e-3, 2e-3, 2),
        (9, 0.532032312442629, 0.99997305944554, 2),  # beside one of the exit's own
        *(
            (
                int(rng.integers(20, 110)),
                *(extreme_rate(rng, 7) for _ in "ab"),
                1 + n % 3,
            )
            for n, rng in enumerate(np.random.default_rng(1).spawn(24))
        ),
    ],
    ids=str,
)
def test_counting_eigenvalues_finds_what_listing_them_all_does(road):
    expected = time_by_diagonalising(*road)
    assert relaxation_time(Road(*road)) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("road", "expected"),
    [  # from an independent calculation
        (Road(271, 0.89, 0.999999), 10.853704),
        (Road(313, 0.89, 0.99999998), 10.104345),
        (Road(318, (0.99999, 0.99999999, 0.9998), (0.73, 1)), 8.737497),
    ],
    ids=str,
)
def test_a_complex_pair_that_only_a_long_road_has(road, expected):
    assert relaxation_time(road) == pytest.approx(expected, abs=1e-6)


def test_no_fraction_is_rounded_on_to_an_edge():
    nearly_one = 1 - Fraction(1, 10**20)
    with pytest.raises(ValueError, match="too slowly|rounding hides"):
        relaxation_time(Road(271, nearly_one, nearly_one))
    assert relaxation_time(Road(271, nearly_one, 1.0)) == pytest.approx(1e20)
    road = Road(4, Fraction(1, 10**30), nearly_one)
    assert relaxation_time(road) == pytest.approx(time_by_squaring(road), rel=1e-6)
    with pytest.raises(ValueError, match="within 1e-100 of 0 or 1"):
        relaxation_time(Road(9, Fraction(1, 10**400), 0.5))


def test_relaxation_on_very_long_roads():
    # On the line the wall diffuses, with the constant of chapter 16. Off it, the time
    # approaches its limit as 1 / L**2.
    diffusion = (0.6875 + 1.25 * 0.375) / (2 * 0.625 * (0.625 + 1.25 * 0.375))
    on_line = relaxation_time(Road(100_000, 0.375, 0.5))
    assert on_line == pytest.approx(1e10 / (math.pi**2 * diffusion), rel=1e-4)
    short, long, longer = (relaxation_time(Road(n, 0.7, 0.4)) for n in (2e3, 4e3, 8e3))
    assert (long - short) / (longer - long) == pytest.approx(4, rel=0.01)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: relaxation_time(Road(10**7, 0.3, 0.6)), "length=.*limit is 1,000,000"),
        (lambda: relaxation_time(Road(9, 0, 0)), "no unique stationary state"),
        (lambda: relaxation_time(Road(9, 1e-13, 1e-13)), "too slowly"),
        (lambda: relaxation_time(Road(9, sympy.Symbol("a"), 1)), "must be a number"),
        (lambda: relaxation_time(Road(6, 1 - 2**-50, 2**-30, 4)), "rounding hides"),
    ],
)
def test_refusals_name_their_cause(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()
