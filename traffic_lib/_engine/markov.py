"""How to solve a finite Markov chain: take its states away, one at a time.

Once a state is gone, each step into it becomes a step to wherever the chain went on
from there. What is left is the same chain, watched only while it is on the other
states. This is the elimination of Grassmann, Taksar and Heyman. It never subtracts,
so floats keep their accuracy however rare some steps are.
"""

import heapq
from collections import defaultdict
from collections.abc import Container, Iterable
from typing import NamedTuple, TypeAlias

import numpy as np

from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Array, Number

Step: TypeAlias = tuple[int, int, Number]  # from a state, to a state, with a chance


class Removed(NamedTuple):
    """A state as it was when it went."""

    state: int
    visits: dict[int, Number]  # the mean visits to it for each visit to another state
    exits: dict[int, Number]  # the chances of its steps to other states


class Elimination:
    """Remove every state that has a way out, but for those to ``keep``.

    With none to keep, one state of each closed class is left.
    """

    def __init__(self, steps: Iterable[Step], keep: Container[int] = ()) -> None:
        self.exits: dict[int, dict[int, Number]] = defaultdict(dict)
        self.sources: dict[int, set[int]] = defaultdict(set)
        self.removed: list[Removed] = []
        self.left: set[int] = set()
        for source, target, chance in steps:
            self.left |= {source, target}
            if source != target:
                self.exits[source][target] = self.exits[source].get(target, 0) + chance
                self.sources[target].add(source)

        self._keep = keep
        self._queue = sorted((self._paths_through(s), s) for s in self.left)
        for _ in counted_steps(len(self.left)):
            if (state := self._cheapest()) is None:
                break
            self._remove(state)

    def _remove(self, state: int) -> None:
        self.left.remove(state)
        exits = self.exits.pop(state)
        escape = sum(exits.values())  # one minus the chance of staying
        visits = {s: self.exits[s].pop(state) / escape for s in self.sources.pop(state)}
        for source, share in visits.items():
            onward = self.exits[source]
            for target, chance in exits.items():
                onward[target] = onward.get(target, 0) + share * chance
            onward.pop(source, None)  # staying is whatever the other steps leave over
        for target in exits:
            self.sources[target].update(visits)
            self.sources[target] -= {state, target}
        self.removed.append(Removed(state, visits, exits))
        for neighbour in {*exits, *visits}:
            heapq.heappush(self._queue, (self._paths_through(neighbour), neighbour))

    def weights(self, known: dict[int, Number]) -> dict[int, Number]:
        """Put the states back, last first, given the weights of those that are left."""
        weight = defaultdict(int, known)
        for state, visits, _ in reversed(self.removed):
            weight[state] = sum(weight[s] * share for s, share in visits.items())
        return weight

    def totals(self, gain: dict[int, Number]) -> dict[int, Number]:
        """Return the mean gain from each state on, until one that is left is reached.

        Every visit to a state earns its ``gain``.
        """
        gain = defaultdict(int, gain)
        total: dict[int, Number] = defaultdict(int)
        for state, visits, _ in self.removed:
            for source, share in visits.items():
                gain[source] += share * gain[state]
        for state, _, exits in reversed(self.removed):
            later = sum(chance * total[target] for target, chance in exits.items())
            total[state] = (gain[state] + later) / sum(exits.values())
        return total

    def steps(self) -> list[Step]:
        """List the steps between the states that are left."""
        return [
            (s, t, chance) for s in self.left for t, chance in self.exits[s].items()
        ]

    def _paths_through(self, state: int) -> int:
        return len(self.sources[state]) * len(self.exits[state])

    def _cheapest(self) -> int | None:
        """Find the state whose removal makes the fewest new steps."""
        while self._queue:
            paths, state = heapq.heappop(self._queue)
            is_current = state in self.left and paths == self._paths_through(state)
            if is_current and self.exits[state] and state not in self._keep:
                return state
        return None


def stationary_law(steps: Iterable[Step], size: int, one: Number) -> Array:
    """Return the law, over ``size`` states, of a chain that has one closed class."""
    chain = Elimination(steps)
    weight = chain.weights({min(chain.left): one})
    total = sum(weight.values())
    return np.array([one * weight[state] / total for state in range(size)])


def listed(before: Array, after: Array, chance: Array) -> Iterable[Step]:
    return zip(before.tolist(), after.tolist(), chance.tolist(), strict=True)


def closed_classes(before: Array, after: Array, size: int) -> list[Array]:
    """Return the sets of states that reach one another and that are never left."""
    from scipy import sparse

    graph = sparse.csr_matrix((np.ones(len(before)), (before, after)), (size, size))
    _, label = sparse.csgraph.connected_components(graph, connection="strong")
    leaky = label[before[label[before] != label[after]]]
    return [np.flatnonzero(label == closed) for closed in np.setdiff1d(label, leaky)]


def period(before: Array, after: Array) -> int:
    """Return the common divisor of the lengths of an irreducible chain's cycles."""
    from scipy import sparse

    graph = sparse.csr_matrix((np.ones(len(before)), (before, after)))
    distance = sparse.csgraph.shortest_path(graph, unweighted=True, indices=0)
    return int(np.gcd.reduce((distance[before] + 1 - distance[after]).astype(int)))


def iterate(before: Array, after: Array, chance: Array, steps: int) -> Array:
    """Run an irreducible chain until it forgets its start.

    A law that barely changes may only be slow, so we follow two, from the first
    state and from the last, and wait for them to meet.
    """
    from scipy import sparse

    size = before.max() + 1
    advance = sparse.csr_array((chance, (after, before)), (size, size))
    # Standing still now and then damps any cycle, and moves no fixed point.
    advance = 0.9 * advance + 0.1 * sparse.eye_array(size, format="csr")
    first, last = np.zeros((2, size))
    first[0] = last[-1] = 1
    for _ in counted_steps(steps // 20):
        for _ in range(20):
            first, last = advance @ first, advance @ last
        first, last = first / first.sum(), last / last.sum()
        if abs(first - last).sum() + abs(advance @ first - first).sum() < 1e-13:
            return np.asarray(first)
    raise ArithmeticError("the two laws have not met")
