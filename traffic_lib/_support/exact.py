"""Shortcuts for arrays of fractions and symbols, where every product is dear."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import reduce

import numpy as np

from traffic_lib._support.numbers import Arithmetic, is_symbolic
from traffic_lib._support.types import Array, Matrix, Number, Vector


class Multiplier:
    """Multiplies a row by one matrix, skipping the zeros where that pays."""

    def __init__(self, matrix: Array) -> None:
        self.matrix = matrix
        self.skips = matrix.dtype == object and len(matrix) > 6
        if self.skips:
            self.rows, self.columns = np.nonzero(matrix)
            self.entries = matrix[self.rows, self.columns]

    def __call__(self, row: Array) -> Array:
        if not self.skips:
            return np.asarray(row @ self.matrix)
        result = np.repeat(row[:1] * 0, self.matrix.shape[1])
        used = row.astype(bool)[self.rows]
        terms = row[self.rows[used]] * self.entries[used]
        np.add.at(result, self.columns[used], terms)
        return result


def chain_product(
    left: Vector, matrices: dict[str, Matrix], order: Sequence[str], right: Vector
) -> Number:
    """Multiply out the named matrices in order, as quickly as their entries allow."""
    arrays: Sequence[Array] = [left, right, *matrices.values()]
    in_symbols = any(map(is_symbolic, [*left, *right]))
    if in_symbols:  # expressions would swell, and polynomials do not
        arrays, below = zip(*_over_one_denominator(arrays), strict=True)
    row, column, *factors = arrays
    times = dict(zip(matrices, map(Multiplier, factors), strict=True))
    with np.errstate(over="ignore", invalid="ignore"):  # the callers report overflow
        for name in order:
            row = times[name](row)
        result: Number = row @ column
    if not in_symbols:
        return np.asarray(result).item()
    of_factor = dict(zip(matrices, below[2:], strict=True))
    denominator = math.prod([*below[:2], *(of_factor[name] for name in order)])
    above, denominator = result.cancel(denominator)
    return (above.as_expr() / denominator.as_expr()).cancel()


def without_denominators(array: Array, numbers: Arithmetic) -> Array:
    """Return a multiple of the array in integers or polynomials, which need no gcd."""
    places = np.nonzero(array)
    entries = numbers.array(array[places])
    whole = np.zeros(array.shape, dtype=object)
    if numbers.kind == "fractions":
        common = math.lcm(*{x.denominator for x in entries})
        whole[places] = [x.numerator * (common // x.denominator) for x in entries]
    else:
        whole[places] = _polynomials(entries)[0]
    return whole


def ratio(above: Array, below: Array, numbers: Arithmetic) -> Array:
    """Divide floats, or integers and polynomials into fractions and symbols."""
    if numbers.kind == "floats":
        return np.asarray(above / below)
    kind = Fraction if numbers.kind == "fractions" else numbers.one.field
    return np.asarray(np.frompyfunc(lambda x, y: kind(x) / kind(y), 2, 1)(above, below))


def _over_one_denominator(arrays: Sequence[Array]) -> list[tuple[Array, Number]]:
    """Write each array of SymPy expressions as polynomials and one denominator."""
    import sympy

    distinct = list(dict.fromkeys(x for array in arrays for x in array.flat))
    exact = [
        sympy.nsimplify(x, rational=True) if x.has(sympy.Float) else x
        for x in map(sympy.sympify, distinct)
    ]
    quotient = dict(zip(distinct, sympy.sfield(exact, domain=sympy.QQ)[1], strict=True))
    parts = []
    for array in arrays:
        whole, common = _polynomials(np.fromiter(map(quotient.get, array.flat), object))
        parts.append((whole.reshape(array.shape), common))
    return parts


def _polynomials(quotients: Array) -> tuple[Array, Number]:
    common = reduce(lambda x, y: x.lcm(y), {x.denom for x in quotients})
    whole = (x.numer and x.numer * (common // x.denom) for x in quotients)
    return np.fromiter(whole, object), common
