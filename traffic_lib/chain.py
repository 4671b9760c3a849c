"""The road as a Markov chain on all of its 2**L configurations."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse

from traffic_lib import _automaton
from traffic_lib._boundaries import Boundaries, check_road
from traffic_lib._checks import Cars, check_integer
from traffic_lib._numbers import Array
from traffic_lib.road import Road

__all__ = ["configurations", "transition_matrix"]

_MAX_LENGTH = {"floats": 20, "fractions": 12, "symbols": 10}


def configurations(length: int) -> list[str]:
    """List all configurations of up to 20 sites, in the transition matrix's order.

    A configuration's place in the list is its value as a binary number.

    Examples
    --------
    >>> configurations(3)
    ['000', '001', '010', '011', '100', '101', '110', '111']
    """
    length = check_integer("length", length, 1, _MAX_LENGTH["floats"])
    return [format(number, f"0{length}b") for number in range(2**length)]


def transition_matrix(road: Road) -> Any:
    """Return the sparse matrix T of probabilities to step from a row to a column.

    Each row sums to 1, and a law, as a row vector, evolves as ``law @ T``. Rows
    and columns follow :func:`configurations`. Floats give a SciPy ``csr_array``
    (up to 20 sites). Fractions (12 sites) and symbols (10 sites) give a SymPy
    ``SparseMatrix``.

    Examples
    --------
    >>> T = transition_matrix(Road(3, alpha=0.5, beta=0.25))
    >>> float(T[0b111, 0b110])
    0.25
    """
    ends = Boundaries(check_road(road))
    kind = ends.numbers.kind
    if road.length > _MAX_LENGTH[kind]:
        raise ValueError(
            f"length={road.length:,} is too long for a transition matrix in {kind}: "
            f"the limit is {_MAX_LENGTH[kind]}. stationary_state(road) needs no matrix."
        )
    before, after, chance = _transitions(road, ends)
    size = 2**road.length
    if kind == "floats":
        return sparse.csr_array((chance, (before, after)), shape=(size, size))

    import sympy

    matrix = sympy.SparseMatrix(size, size, {})
    for row, column, entry in zip(before, after, chance, strict=True):
        matrix[row, column] += ends.numbers.result(entry)
    return matrix.applyfunc(sympy.factor)


def _all_cars(length: int) -> Cars:
    return np.indices((2,) * length, dtype=np.uint8).reshape(length, -1).T


def _number_of(cars: Cars) -> Array:
    return np.asarray(cars @ 2 ** np.arange(cars.shape[-1])[::-1])


def _transitions(road: Road, ends: Boundaries) -> tuple[Array, Array, Array]:
    """List every possible step: the numbers before and after, and its probability."""
    steps = []
    for new, chance in _automaton.outcomes(_all_cars(road.length), road.v_max, ends):
        possible = np.flatnonzero(chance)
        steps.append((possible, _number_of(new[possible]), chance[possible]))
    before, after, chance = map(np.concatenate, zip(*steps, strict=True))
    return before, after, chance
