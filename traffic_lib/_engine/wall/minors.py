"""The wall's stationary law as a determinant, and so as a product of matrices.

Chapter 15 has the proofs. Away from the ends, 2v - 1 numbers x at one position fix the
weights c_h of all wall states, and x at the next position is R x. Each end imposes
v - 1 linear conditions on x. So the weight of h holes behind a wall at y is

        | In            |
    det | c_h R**y      |  =  left @ F**y @ X[h] @ J**(L + 1 - y) @ right,
        | Out R**(L + 1)|

where the right side builds the minors of that matrix from the bottom row up. A weight
or a condition is held as a row: its coefficients in the entries of x.

We keep alpha R in place of R, and clear the exit's 1 - beta. That changes all weights
by one factor, and makes every entry a polynomial in the rates.
"""

from functools import cache
from itertools import combinations

import numpy as np
from numpy.linalg import matrix_power

from traffic_lib._support.types import Array, Number


def wall_product(alpha: Number, beta: Number, v: int) -> tuple[Array, ...]:
    """Return left, F, X, J, right, and what stands for X[h] @ right at y = L + 1."""
    c, e, shift = bulk_rows(alpha, beta, v)

    # A search at y = m runs off the road after m - 1 holes.
    way_in = [(e[v] - e[m - 1]) @ matrix_power(shift, m) for m in range(1, v)]
    # A car that is found at the exit may leave, which adds a hole.
    way_out = [e[m] @ shift - e[m - 1] * (alpha * beta) for m in range(1, v)]
    at_exit = [*c[:v], c[v] * (1 - beta) + e[v - 1] * (alpha * beta)]

    # Laplace pairs each set of v columns with the others, which come in reverse order.
    # The common sign is free, and this one makes the weights positive.
    signs = [(-1) ** (sum(columns) + v - 1) for columns in _sets(2 * v - 1, v)]
    right = minors(way_out, 2 * v - 1)
    left = minors(way_in, 2 * v - 1)[::-1] * signs
    F, J = action_on_minors(shift, v), action_on_minors(shift, v - 1) * alpha
    X = np.array([adding_a_row(row, v) for row in c])
    no_jam = np.array([adding_a_row(row, v) @ right for row in at_exit])
    return left, F, X, J, right * (1 - beta), no_jam


def bulk_rows(alpha: Number, beta: Number, v: int) -> tuple[Array, Array, Array]:
    """Return the rows c_0 to c_v, the rows e_0 to e_v, and alpha R.

    e_h is the weight of the searches that get as far as h holes, and t_h that of the
    jumps that have come h sites. x holds e_0 to e_(v-1), and then t_1 to t_(v-1).
    """
    unit = np.eye(2 * v - 1, dtype=object)
    e, t = list(unit[:v]), list(unit[v:])
    t.append(sum(e) * alpha - sum(t))  # no probability flows along the road
    e.append(t[-1] + e[-1] * (1 - alpha))
    t.insert(0, e[v])
    c = [e[0]] + [e[h] - e[h - 1] * (1 - alpha) for h in range(1, v + 1)]
    next_e = [c[h] - t[h] * (1 - beta) for h in range(v)]
    next_t = [t[h - 1] * (alpha * beta) for h in range(1, v)]
    return np.array(c), np.array(e), np.array(next_e + next_t)


def minors(rows: list[Array], width: int) -> Array:
    """Return the determinant of the rows on each set of as many columns."""

    @cache
    def minor(columns: tuple[int, ...]) -> Number:
        if not columns:
            return 1
        top = rows[-len(columns)]
        return sum(
            top[k] * minor(_without(columns, k)) * (-1) ** place
            for place, k in enumerate(columns)
            if top[k]
        )

    return np.array([minor(s) for s in _sets(width, len(rows))], dtype=object)


def action_on_minors(matrix: Array, size: int) -> Array:
    """Return what takes the minors of any ``size`` rows B to those of B @ matrix."""
    sets = _sets(len(matrix), size)
    return np.array([minors([matrix[k] for k in s], len(matrix)) for s in sets]).T


def adding_a_row(row: Array, size: int) -> Array:
    """Return what takes the minors of ``size - 1`` rows to those with this on top."""
    larger, smaller = _sets(len(row), size), _sets(len(row), size - 1)
    matrix = np.zeros((len(larger), len(smaller)), dtype=object)
    for n, columns in enumerate(larger):
        for place, k in enumerate(columns):
            matrix[n, smaller.index(_without(columns, k))] = row[k] * (-1) ** place
    return matrix


def _sets(count: int, size: int) -> list[tuple[int, ...]]:
    return list(combinations(range(count), size))


def _without(columns: tuple[int, ...], column: int) -> tuple[int, ...]:
    return tuple(k for k in columns if k != column)
