"""The road as a Markov chain on all of its 2**L configurations (chapter 3).

A configuration's number is its value in binary, with site 1 as the highest digit.
"""

from typing import Any

from traffic_lib import core
from traffic_lib._engine.enumeration import transitions
from traffic_lib._support import check, limits
from traffic_lib.road import Road, ends_of

__all__ = ["configurations", "transition_matrix"]


def configurations(length: int) -> list[str]:
    """List all configurations of up to 20 sites, in the transition matrix's order.

    A configuration's place in the list is its value as a binary number.

    Examples
    --------
    >>> configurations(3)
    ['000', '001', '010', '011', '100', '101', '110', '111']
    """
    return core.configurations(check.integer("length", length, 1, 20))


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
    ends = ends_of(road)
    limits.transition_matrix(ends)
    before, after, chance = transitions(ends)
    size = 2**road.length
    if ends.numbers.kind == "floats":
        from scipy import sparse

        return sparse.csr_array((chance, (before, after)), shape=(size, size))

    import sympy

    matrix = sympy.SparseMatrix(size, size, {})
    for row, column, entry in zip(before, after, chance, strict=True):
        matrix[row, column] += ends.numbers.result(entry)
    return matrix.applyfunc(sympy.factor)
