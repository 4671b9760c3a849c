"""The cars that a state of the wall stands for: a free stream, holes, and a jam.

The free stream is drawn from its site z leftwards. A site gets a car with probability
alpha, and the v_max sites behind a car stay empty. The jam is drawn from its site y
rightwards: a car, a gap with the jam's law, a car, and so on.
"""

import numpy as np

from traffic_lib._engine.wall.walk import WallChain, WallLaw
from traffic_lib._support.numbers import Arithmetic
from traffic_lib._support.types import Array, Cars, Number


def free_law(chain: WallChain, z: int, first: bool) -> dict[str, Number]:
    """Return each word that the free stream can write on sites 1 to z."""
    if z <= 0:
        return {"": chain.one}
    alpha, holes = chain.car_chance(z, first), min(chain.v_max, z - 1)
    after_hole = free_law(chain, z - 1, first=False)
    after_car = free_law(chain, z - 1 - holes, first=True)
    return {word + "0": (1 - alpha) * p for word, p in after_hole.items()} | {
        word + "0" * holes + "1": alpha * p for word, p in after_car.items()
    }


def jam_laws(chain: WallChain) -> dict[int, dict[str, Number]]:
    """Return, for each y, the words that the jam can write on sites y to L."""
    end = chain.length + 1
    laws = {end: {"": chain.one}}
    for y in range(chain.length, 0, -1):
        laws[y] = {}
        for ahead in range(y + 1, min(y + 1 + chain.v_max, end) + 1):
            start, chance = "1".ljust(ahead - y, "0"), _gap(chain, y, ahead)
            laws[y] |= {start + word: chance * p for word, p in laws[ahead].items()}
    return laws


def _gap(chain: WallChain, car: int, ahead: int) -> Number:
    """Return the chance of the gap up to ``ahead``. The exit cuts the last short."""
    law = chain.gap_at_least if ahead > chain.length else chain.gap_chance
    return law(ahead - car - 1)


def fitting_states(chain: WallChain, law: WallLaw, cars: Cars) -> tuple[Array, Array]:
    """Find the wall states that can draw a configuration, and their chances to."""
    length, v_max, zero = chain.length, chain.v_max, chain.one * 0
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
        jam[y], ahead = _gap(chain, y, ahead) * jam[ahead], y

    cars_up_to = np.cumsum(car_on)
    fits = cars_up_to[law.z] == cars_up_to[law.y - 1]
    fits &= free.astype(bool)[law.z, law.first] & jam.astype(bool)[law.y]
    return fits, free[law.z[fits], law.first[fits]] * jam[law.y[fits]]


def draw(
    chain: WallChain, z: Array, y: Array, first: Array, rng: np.random.Generator
) -> Cars:
    """Draw one road for each of these wall states, whose arrays are used up."""
    cars = np.zeros((len(z), chain.length), dtype=np.uint8)
    alphas = np.array([[chain.car_chance(n, f) for f in (False, True)] for n in (0, 1)])
    roads = np.arange(len(z))
    while len(roads := roads[z[roads] >= 1]):
        found = rng.random(len(roads)) < alphas[z[roads] % 2, first[roads]]
        cars[roads, z[roads] - 1] = first[roads] = found
        z[roads] -= 1 + chain.v_max * found

    at_least = [chain.gap_at_least(holes) for holes in range(chain.v_max, 0, -1)]
    roads = np.arange(len(z))
    while len(roads := roads[y[roads] <= chain.length]):
        cars[roads, y[roads] - 1] = 1
        too_long = np.searchsorted(at_least, rng.random(len(roads)), "right")
        y[roads] += 1 + chain.v_max - too_long
    return cars


class Stream:
    """A stream as a walk through numbered nodes, to average over all states at once.

    ``jumps[d, n]`` is the probability to go from node n to node n + d. Some nodes
    stand for drawing a car: ``car_node[i]`` is the one for the site at index i.
    ``start[s]`` is the node at which wall state s sets out.
    """

    def __init__(self, jumps: Array, car_node: Array, start: Array, kind: Arithmetic):
        self.band = np.negative(jumps, out=jumps)  # of the matrix 1 - jumps
        self.car_node, self.start, self.numbers = car_node, start, kind

    def cars(self, weights: Array) -> Array:
        """Return the density that this stream gives, for weights of wall states."""
        sources = self.numbers.zeros(self.band.shape[1])
        np.add.at(sources, self.start, weights)
        return self._sweep(sources, forwards=True)[self.car_node]

    def leads_to_car(self, i: int) -> Array:
        """Return, for each node, the chance that a walk from it puts a car on i."""
        return self._sweep(self._only_car(i), forwards=False)

    def pairs(self, weights: Array, i: int) -> Array:
        """Return, for each site, the chance that it and site i have cars from here."""
        cars = self.cars(weights)
        later = self._sweep(self._only_car(i), forwards=True)[self.car_node] * cars[[i]]
        earlier = self.leads_to_car(i)[self.car_node] * cars
        return np.where(self.car_node < self.car_node[i], earlier, later)

    def _only_car(self, i: int) -> Array:
        nodes = self.numbers.zeros(self.band.shape[1])
        nodes[self.car_node[i]] = self.numbers.one
        return nodes

    def _sweep(self, nodes: Array, forwards: bool) -> Array:
        """Carry a value from each node along all its jumps, or back against them."""
        if self.numbers.kind == "floats":  # the same sweep, compiled
            from scipy.linalg.lapack import dtbtrs

            trans = "N" if forwards else "T"
            return np.asarray(dtbtrs(self.band, nodes, "L", trans, "U")[0])
        jumps = [(n, d) for n, d in np.argwhere(self.band.T) if n + d < len(nodes)]
        for n, d in jumps if forwards else jumps[::-1]:
            source, target = (n, n + d) if forwards else (n + d, n)
            nodes[target] -= self.band[d, n] * nodes[source]
        return nodes


def free_stream(chain: WallChain, law: WallLaw, numbers: Arithmetic) -> Stream:
    """Walk from site L down to site 0, which is off the road.

    Each site has a node for looking at it, with five rates another for looking at
    it as the first behind a car, and a last for the car that may be found.
    """
    length, v_max = chain.length, chain.v_max
    car = 2 if chain.five_rates else 1
    each = car + 1
    jumps = numbers.zeros((length + 1, each, each * (v_max + 1)))
    for first in range(car):
        for z in (length, length - 1):
            alpha = chain.car_chance(z, bool(first))
            jumps[length - z :: 2, first, car - first] = alpha
            jumps[length - z :: 2, first, each - first] = 1 - alpha
    jumps[:, car, -1] = numbers.one
    car_node = each * np.arange(length)[::-1] + car
    start = each * (length - law.z) + law.first
    return Stream(jumps.reshape(-1, jumps.shape[2]).T, car_node, start, numbers)


def jam_stream(chain: WallChain, law: WallLaw, numbers: Arithmetic) -> Stream:
    """Walk from car to car, up to site L + 1, which is off the road."""
    jumps = numbers.zeros((chain.length + 1, chain.v_max + 2))
    for holes in range(chain.v_max + 1):
        jumps[:, holes + 1] = chain.gap_chance(holes)
    return Stream(jumps.T, np.arange(chain.length), law.y - 1, numbers)
