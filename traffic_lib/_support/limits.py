"""Every limit on the size of a request. docs/library.md lists them for users.

What would exhaust memory or run for hours is refused before it starts.
"""

from collections.abc import Sequence
from typing import Protocol

from traffic_lib._support.check import shown
from traffic_lib._support.numbers import Arithmetic
from traffic_lib._support.types import Number

CELLS = 10**9
HOURS = 2
STEPS = 10**15  # far beyond HOURS; it keeps the estimates of time within a float
PREDECESSOR_WORK = 10**8
ELIMINATED_STATES = 1024  # a larger chain in floats is iterated
ITERATION_WORK = 5 * 10**9
CONTOUR_POINTS = 1000  # times v_max + 1, in a count of the eigenvalues beyond a circle

_USE_WALL = "Use method='wall'."

# For each v_max, the longest matrix product in floats, in fractions and in symbols.
_PRODUCT_SITES = {
    1: (10**6, 300, 12),
    2: (10**6, 300, 12),
    3: (100_000, 300, 7),
    4: (10_000, 150, 0),
}


class Problem(Protocol):
    """All about a road that the cost of solving it depends on."""

    length: int
    v_max: int
    five_rates: bool
    numbers: Arithmetic


def at_most(name: str, value: int, limit: int, task: str, advice: str) -> None:
    if value > limit:
        given = f"{value:,}" if value < 10**30 else shown(value)
        raise ValueError(
            f"{name}={given} is too large for {task}: the limit is {limit:,}. {advice}"
        )


def duration(seconds: float, request: str, advice: str) -> None:
    if seconds > 3600 * HOURS:
        raise ValueError(
            f"{request} would take about {seconds / 3600:,.1f} hours, and the limit "
            f"is {HOURS}. {advice}"
        )


def smallest_rate(road: Problem, smallest: float, task: str, advice: str) -> None:
    numbers = road.numbers
    if numbers.kind == "floats" and any(0 < x < smallest for x in numbers.rates):
        raise ValueError(
            f"{task} underflows at rates below {smallest}, as in {road}. {advice}"
        )


def _longest(road: Problem, by_kind: Sequence[int], task: str, advice: str) -> None:
    """Refuse a long road, naming all that the limit depends on."""
    numbers, limit = road.numbers, road.numbers.choose(*by_kind)
    kind = f"fractions of {numbers.bits} bits" if numbers.bits else numbers.kind
    task += f" in {kind}{' with unequal rates' * road.five_rates} at v_max={road.v_max}"
    if limit <= road.v_max:
        raise ValueError(f"no road is short enough for {task}. {advice}")
    at_most("length", road.length, limit, task, advice)


def _wall_states(road: Problem, by_kind: Sequence[int], task: str, advice: str) -> None:
    """The wall has about v_max + 1 states for each site."""
    _longest(road, [states // (road.v_max + 1) for states in by_kind], task, advice)


def listing_states(length: int) -> None:
    advice = "Use count_garden_of_eden or is_garden_of_eden."
    at_most("length", length, 26, "a list of states", advice)


def counting_states(length: int) -> None:
    advice = "The counts grow exponentially long before that."
    at_most("length", length, 10_000, "counting states", advice)


def transition_matrix(road: Problem) -> None:
    advice = "stationary_state(road) needs no matrix."
    _longest(road, (20, 12, 10), "a transition matrix", advice)


def whole_law(road: Problem) -> None:
    advice = "Use probability() for one configuration, or sample()."
    _longest(road, (20, 16, 10), "the whole law", advice)


def enumeration(road: Problem) -> None:
    fractions = 10 - (road.numbers.bits // 16).bit_length()  # a site for each doubling
    symbols = 4 if road.five_rates else 5
    _longest(road, (20, fractions, symbols), "method='enumeration'", _USE_WALL)


def matrix_product(road: Problem) -> None:
    task = "method='matrix_product'"
    at_most("v_max", road.v_max, max(_PRODUCT_SITES), task, _USE_WALL)
    floats, fractions, symbols = _PRODUCT_SITES[road.v_max]
    fractions = min(fractions, 20 * fractions // max(road.numbers.bits, 1))
    _longest(road, (floats, fractions, symbols), task, _USE_WALL)
    smallest_rate(road, 1e-50 if road.v_max <= 2 else 1e-9, task, _USE_WALL)


def matrix_product_samples(rates: Sequence[Number], cells: int, rows: int) -> None:
    if any(0 < min(rate, 1 - rate) < 1e-50 for rate in rates):
        raise ValueError(
            "method='matrix_product' draws samples in floats, which cannot hold rates "
            f"within 1e-50 of 0 or 1. {_USE_WALL}"
        )
    request = f"drawing {cells:,} sites with method='matrix_product'"
    duration(cells * rows**2 * 4e-9, request, _USE_WALL)


def wall_representation(numbers: Arithmetic, v_max: int) -> None:
    task = f"wall_representation in {numbers.kind}"
    advice = "stationary_state solves faster roads by the wall."
    at_most("v_max", v_max, numbers.choose(4, 4, 3), task, advice)


def unscaled_weights(numbers: Arithmetic, length: int, v_max: int) -> None:
    fractions = {3: 200, 4: 50}.get(v_max, 500)
    limit = numbers.choose(10_000, fractions, _PRODUCT_SITES[v_max][2])
    task = f"weights in {numbers.kind} at v_max={v_max}"
    at_most("length", length, limit, task, "Use stationary_state with floats.")


def wall(road: Problem) -> None:
    fractions = min(1500, 40_000 // max(road.numbers.bits * road.v_max, 1))
    symbols = 9 if road.five_rates else 27
    use_bulk = "A road this long has bulk_density(road) and bulk_current(road)."
    advice = use_bulk if road.numbers.kind == "floats" else "Give the rates as floats."
    _wall_states(road, (21_000_000, fractions, symbols), "the wall", advice)
    smallest_rate(road, 1e-100, "the wall", "Use 0, or a Fraction.")


def evolution(road: Problem, steps: int) -> None:
    _wall_states(road, [30_000] * 3, "evolve", "simulate takes longer roads.")
    numbers = road.numbers
    cells = numbers.choose(10**8, 20_000, 60)
    limit = min(numbers.choose(10**7, 500, 12), cells // road.length)
    task = f"evolve on {road.length:,} sites in {numbers.kind}"
    at_most("steps", steps, limit, task, "For late times, use stationary_state.")


def eigenvalues(road: Problem, task: str) -> None:
    advice = "Off the coexistence line, a shorter road gives nearly the same."
    at_most("length", road.length, 10**6, task, advice)
    if any(0 < min(rate, 1 - rate) < 1e-100 for rate in road.numbers.rates):
        raise ValueError(
            f"{task} underflows at rates within 1e-100 of 0 or 1, as in {road}. "
            "Use exactly 0 or 1."
        )


def current_variance(road: Problem) -> None:
    if road.numbers.kind == "symbols":
        states = [0 if road.five_rates else 15] * 3
        _wall_states(road, states, "current_variance", "Give the rates as numbers.")
    wall(road)


def history(length: int, steps: int, advice: str) -> None:
    at_most("length", length, CELLS, "simulate", advice)
    task = f"a history of {length:,} sites"
    at_most("steps", steps, CELLS // length - 1, task, advice)
    duration(steps * 3e-5, f"steps={shown(steps)}", advice)


def replicas(length: int, count: int) -> None:
    advice = "stationary_state() solves longer roads."
    at_most("length", length, 468_750, "measure", advice)
    task = f"measure on {length:,} sites"
    at_most("replicas", count, 3 * 10**7 // length, task, "Take more steps instead.")


def measurement(
    length: int, v_max: int, replicas: int, noisy: bool, steps: int, burn_in: int
) -> int:
    """Refuse a run that is too long, and return the longest burn-in that is not."""
    cells = max(replicas, 64) * length
    if noisy:  # the seconds that a laptop takes for one step
        seconds = (v_max + 3) * (1e-5 + 4e-11 * cells)
    else:
        seconds = (v_max + 8) * (1e-6 + 5e-12 * cells)
    duration(
        (burn_in + steps) * seconds,
        f"steps={steps:,} and burn_in={burn_in:,} with replicas={replicas:,} of "
        f"{length:,} sites",
        "Ask for less, or use stationary_state() for an open road without noise.",
    )
    return int(3600 * HOURS / seconds) - steps
