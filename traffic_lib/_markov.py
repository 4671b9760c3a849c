"""The stationary law of a finite Markov chain, given as a list of its steps."""

from __future__ import annotations

import heapq
from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, shortest_path

from traffic_lib._numbers import Array, Number


def closed_classes(before: Array, after: Array, size: int) -> list[Array]:
    """Return the sets of states that reach one another and that are never left."""
    graph = sparse.csr_array((np.ones(len(before)), (before, after)), (size, size))
    _, label = connected_components(graph, connection="strong")
    leaky = label[before[label[before] != label[after]]]
    return [np.flatnonzero(label == closed) for closed in np.setdiff1d(label, leaky)]


def eliminate(before: Array, after: Array, chance: Array, one: Number) -> Array:
    """Solve an irreducible chain by removing its states one at a time.

    This is the elimination of Grassmann, Taksar and Heyman. It never subtracts,
    so floats keep their accuracy however rare some steps are.
    """
    leaving: dict[int, dict[int, Number]] = defaultdict(dict)
    arriving: dict[int, set[int]] = defaultdict(set)

    def add_step(source: int, target: int, probability: Number) -> None:
        if source != target:
            leaving[source][target] = leaving[source].get(target, 0) + probability
            arriving[target].add(source)

    def paths_through(state: int) -> int:
        return len(arriving[state]) * len(leaving[state])

    for step in zip(before.tolist(), after.tolist(), chance.tolist(), strict=True):
        add_step(*step)

    remaining = set(before.tolist())
    weight = np.full(len(remaining), one)
    queue = sorted((paths_through(state), state) for state in remaining)
    removed = []
    while len(remaining) > 1:
        # The state with the fewest paths through it leaves the fewest new steps.
        cost, state = heapq.heappop(queue)
        if state not in remaining or cost != paths_through(state):
            continue  # an entry that a later one has replaced
        remaining.remove(state)
        exits = leaving.pop(state)
        escape = sum(exits.values())
        visits = {s: leaving[s].pop(state) / escape for s in arriving.pop(state)}
        for target, probability in exits.items():
            arriving[target].remove(state)
            for source, share in visits.items():
                add_step(source, target, share * probability)
        for neighbour in {*exits, *visits}:
            heapq.heappush(queue, (paths_through(neighbour), neighbour))
        removed.append((state, visits))

    for state, visits in reversed(removed):
        weight[state] = sum(weight[source] * share for source, share in visits.items())
    return np.asarray(weight / weight.sum(keepdims=True))


def iterate(before: Array, after: Array, chance: Array, steps: int) -> Array | None:
    """Run an irreducible chain until it forgets its start; None if it will not.

    A law that barely changes may only be slow, so we follow two, from the first
    state and from the last, and wait for them to meet.
    """
    size = before.max() + 1
    advance = sparse.csr_array((chance, (after, before)), (size, size))
    # Standing still now and then damps any cycle, and moves no fixed point.
    advance = 0.9 * advance + 0.1 * sparse.eye_array(size, format="csr")
    first, last = np.zeros((2, size))
    first[0] = last[-1] = 1
    for _ in range(steps // 20):
        for _ in range(20):
            first, last = advance @ first, advance @ last
        first, last = first / first.sum(), last / last.sum()
        if abs(first - last).sum() + abs(advance @ first - first).sum() < 1e-13:
            return np.asarray(first)
    return None


def head_starts(
    before: Array, after: Array, chance: Array, gain: Array, reference: int
) -> Array:
    """Return the total gain expected from each state until it reaches ``reference``.

    A visit to a state earns its ``gain``. States are removed in order, so this is
    quick when steps join only states with nearby numbers.
    """
    leaving: dict[int, dict[int, Number]] = defaultdict(lambda: defaultdict(int))
    arriving: dict[int, set[int]] = defaultdict(set)
    for source, target, probability in zip(before, after, chance, strict=True):
        leaving[source][target] += probability
        arriving[target].add(source)

    total = gain.copy()
    others = [state for state in range(len(gain)) if state != reference]
    for state in others:
        exits = leaving[state]
        exits.pop(state, None)
        escape = sum(exits.values())
        total[state] /= escape
        for target in exits:
            exits[target] /= escape
        for source in arriving[state]:
            if source > state and source != reference:
                share = leaving[source].pop(state)
                total[source] += share * total[state]
                for target, probability in exits.items():
                    leaving[source][target] += share * probability
                    arriving[target].add(source)

    total[reference] *= 0
    for state in reversed(others):
        total[state] += sum(p * total[target] for target, p in leaving[state].items())
    return total


def period(before: Array, after: Array) -> int:
    """Return the common divisor of the lengths of an irreducible chain's cycles."""
    graph = sparse.csr_array((np.ones(len(before)), (before, after)))
    distance = shortest_path(graph, unweighted=True, indices=0).astype(int)
    return int(np.gcd.reduce(distance[before] + 1 - distance[after]))
