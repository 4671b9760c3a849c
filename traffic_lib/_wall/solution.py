"""The stationary state as an average, over the wall's law, of two streams."""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property

import numpy as np

from traffic_lib._boundaries import Boundaries
from traffic_lib._checks import Cars, check_open_somewhere
from traffic_lib._enumeration import EnumeratedSolution
from traffic_lib._numbers import Array, Number, from_decimal, wide_decimals
from traffic_lib._wall.chain import State, WallChain
from traffic_lib._wall.law import WallLaw, stationary_law
from traffic_lib._wall.streams import Stream, free_stream, jam_stream
from traffic_lib.road import Road

# Limits on (v_max + 1) * length, which is about the number of wall states.
MAX_STATES = {"floats": 21_000_000, "fractions": 1500, "symbols": 27}
MAX_STATES_WITH_FIVE_SYMBOLS = 9
MAX_FRACTION_BITS = 40_000
SMALLEST_FLOAT_RATE = 1e-100


class WallSolution:
    def __init__(self, road: Road) -> None:
        check_solvable(road)
        self.road = road
        self.numbers = Boundaries(road).numbers
        self.chain = WallChain(road)
        self.law = stationary_law(road)
        self.weights = self.law.probabilities()

    @cached_property
    def streams(self) -> tuple[Stream, Stream]:
        given = self.chain, self.law, self.numbers
        return free_stream(*given), jam_stream(*given)

    def density(self) -> Array:
        free, jam = self.streams
        density = free.cars(self.weights) + jam.cars(self.weights)
        return np.asarray(density if density.dtype == object else density.clip(max=1))

    def current(self) -> Number:
        return (self.weights * found_car(self.chain, self.law)).sum()

    def covariance(self, i: int) -> Array:
        density = self.density()
        covariance = -density * density[[i]]
        for stream, other in (self.streams, self.streams[::-1]):
            # Given the wall, the two streams are independent.
            with_car_from_other = self.weights * other.leads_to_car(i)[other.start]
            covariance += stream.pairs(self.weights, i)
            covariance += stream.cars(with_car_from_other)
        return np.asarray(covariance)

    def probability(self, cars: Cars) -> tuple[Number, int]:
        if self.numbers.kind != "floats":
            fits, chances = _fitting_states(self.chain, self.law, cars)
            return (self.weights[fits] * chances).sum(), 0
        with wide_decimals():
            chain = WallChain(self.road, Decimal)
            fits, chances = _fitting_states(chain, self.law, cars)
            terms = zip(self.law.value[fits], self.law.exponent[fits], strict=True)
            weights = [Decimal(x) * Decimal(2) ** int(power) for x, power in terms]
            return from_decimal(Decimal(chances @ np.array(weights)))

    def sample(self, count: int, rng: np.random.Generator) -> Cars:
        chain, length = WallChain(self.road, float), self.road.length
        drawn = rng.choice(len(self.weights), count, p=self.weights.astype(float))
        z, y, first = self.law.z[drawn], self.law.y[drawn], self.law.first[drawn]
        cars = np.zeros((count, length), dtype=np.uint8)

        alphas = np.array(
            [[chain.car_chance(n, f) for f in (False, True)] for n in (0, 1)]
        )
        roads = np.arange(count)
        while len(roads := roads[z[roads] >= 1]):
            found = rng.random(len(roads)) < alphas[z[roads] % 2, first[roads]]
            cars[roads, z[roads] - 1] = first[roads] = found
            z[roads] -= 1 + chain.v_max * found

        at_least = [chain.gap_at_least(holes) for holes in range(chain.v_max, 0, -1)]
        roads = np.arange(count)
        while len(roads := roads[y[roads] <= length]):
            cars[roads, y[roads] - 1] = 1
            too_long = np.searchsorted(at_least, rng.random(len(roads)), "right")
            y[roads] += 1 + chain.v_max - too_long
        return cars


def found_car(chain: WallChain, law: WallLaw) -> Array:
    """Return, for each state, the chance that a car crosses the wall in this step."""
    v_max = chain.v_max
    chances = np.full((v_max + 2, v_max + 1, 2), chain.one - chain.one)
    for z, holes, first in np.ndindex(chances.shape):
        moves = chain.moves(State(z, z + holes + 1, bool(first)))
        chances[z, holes, first] += sum(move.chance for move in moves if move.found_car)
    # Beyond the reach of the entrance, only the parity of z matters.
    z = np.minimum(law.z, v_max + (law.z - v_max) % 2)
    return np.asarray(chances[z, np.minimum(law.y - law.z - 1, v_max), law.first])


def _fitting_states(chain: WallChain, law: WallLaw, cars: Cars) -> tuple[Array, Array]:
    """Find the wall states that can draw a configuration, and their chances to."""
    length, v_max, zero = chain.length, chain.v_max, chain.one - chain.one
    car_on = [0, *cars.tolist()]

    free = np.full((length + 1, 2), zero)  # [z, first]: the chance of sites 1 to z
    free[0] = chain.one
    for z in range(1, length + 1):
        behind = max(z - v_max - 1, 0)
        if car_on[z] and any(car_on[behind + 1 : z]):
            break
        for first in (0, 1):
            alpha = chain.car_chance(z, bool(first))
            free[z, first] = (
                alpha * free[behind, 1] if car_on[z] else (1 - alpha) * free[z - 1, 0]
            )

    jam = np.full(length + 2, zero)  # [y]: the chance of sites y to L
    ahead = length + 1
    jam[ahead] = chain.one
    for y in (np.flatnonzero(cars)[::-1] + 1).tolist():
        gap = chain.gap_at_least if ahead > length else chain.gap_chance
        jam[y], ahead = gap(ahead - y - 1) * jam[ahead], y

    cars_up_to = np.cumsum(car_on)
    fits = cars_up_to[law.z] == cars_up_to[law.y - 1]
    fits &= free.astype(bool)[law.z, law.first] & jam.astype(bool)[law.y]
    return fits, free[law.z[fits], law.first[fits]] * jam[law.y[fits]]


def check_size(road: Road, max_states: int, task: str, advice: str) -> None:
    limit = max_states // (road.v_max + 1)
    if road.length > limit:
        raise ValueError(
            f"length={road.length:,} is too long for {task} at v_max={road.v_max}: "
            f"the limit is {limit:,}. {advice}"
        )


def check_solvable(road: Road) -> None:
    """Refuse a road that is too large, or that has several stationary states."""
    ends = Boundaries(road)
    kind, rates, bits = ends.numbers.kind, ends.numbers.rates, ends.numbers.bits
    limit, advice = MAX_STATES[kind], "Give the rates as floats."
    if kind == "floats":
        advice = "A road this long has bulk_density and bulk_current."
        if any(0 < rate < SMALLEST_FLOAT_RATE for rate in rates):
            raise ValueError(
                f"a rate below {SMALLEST_FLOAT_RATE} underflows in floats, as in "
                f"{road}; use 0, or a Fraction on a short road"
            )
    elif kind == "symbols" and not ends.uniform:
        limit, kind = MAX_STATES_WITH_FIVE_SYMBOLS, "symbols with unequal rates"
    elif bits * road.v_max * limit > MAX_FRACTION_BITS:
        limit = MAX_FRACTION_BITS // (bits * road.v_max)
        kind = f"fractions of {bits} bits"
    check_size(road, limit, f"the wall in {kind}", advice)

    check_open_somewhere(any(ends.alphas), any(ends.betas))
    if not ends.uniform and any(rate == 0 for rate in rates):
        # Which states reach which depends only on the rates that are 0 or 1, and on
        # the parity of the length. The full chain of a short road can tell us.
        alike = [0.0 if rate == 0 else 1.0 if rate == 1 else 0.5 for rate in rates]
        length = min(road.length, 6 + road.length % 2)
        try:
            EnumeratedSolution(Road(length, alike[:3], alike[3:]))
        except ValueError:
            raise ValueError(
                f"{road} has no unique stationary state: its rates of 0 and 1 keep "
                "some starts from ever leading to others"
            ) from None
