"""Matrices for the matrix product: de Gier's two sets, and the wall's for any speed.

A weight is a left vector, times one matrix for each window of v_max + 1 sites, times a
right vector (chapters 10 and 15). At v_max = 2 the entries are those of J. de Gier,
J. Phys. A 34 (2001) 3707, with the corrections that the book's errata list. A Road may
stand for the rates.
"""

import sys
from abc import ABC, abstractmethod
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from traffic_lib import core
from traffic_lib._engine.wall.representation import converted, end_vectors, wall_entries
from traffic_lib._rates import of_rates
from traffic_lib._support import check, limits
from traffic_lib._support.check import shown
from traffic_lib._support.exact import chain_product
from traffic_lib._support.numbers import Arithmetic, is_symbolic
from traffic_lib._support.types import (
    Array,
    Configuration,
    Matrix,
    Number,
    Probability,
    Vector,
)
from traffic_lib.spectrum import eigenvalues

__all__ = [
    "Representation",
    "WallRepresentation",
    "diagonal_representation",
    "simple_representation",
    "wall_representation",
]

_EDGE = 1e-4


class WindowProduct(ABC):
    """The matrix product of ``core``, with its arguments and its range checked."""

    alpha: Probability
    beta: Probability
    v_max: int

    @abstractmethod
    def _bulk(self) -> core.Bulk: ...

    @abstractmethod
    def _vectors(self) -> tuple[dict[str, Vector], ...]:
        """Return the left and the right vectors, by their ``v_max`` sites."""

    def site_matrix(self, window: Configuration) -> Matrix:
        """Return [[p_F F, S], [0, p_J J]] for a window of ``v_max + 1`` sites."""
        text, bulk = check.text(window, self.v_max + 1, "window"), self._bulk()
        return _plain_zeros(core.site_matrix(text, bulk, self.alpha, self.beta))

    def left_vector(self, pair: Configuration | None = None) -> Vector:
        """Return the vector for the first ``v_max`` sites, or without them M's."""
        return self._vector(self._vectors()[0], pair)

    def right_vector(self, pair: Configuration | None = None) -> Vector:
        """Return the vector for the last ``v_max`` sites, or without them M's."""
        return self._vector(self._vectors()[1], pair)

    def transfer_matrix(self) -> Matrix:
        """Return the matrix M, which sums over configurations.

        Its rows are listed by half (free, then jammed), then by the ``v_max`` sites
        read as a binary number, then by row of F or J. So in de Gier's 24 x 24
        matrix, row k of a half and a pair has the index ``12 * half + 3 * pair + k``.
        """
        left, right = self._vectors()
        matrix = {w: self.site_matrix(w) for w in core.configurations(self.v_max + 1)}
        return _plain_zeros(core.big_matrix(core.MatrixProduct(left, matrix, right))[1])

    def weight(self, configuration: Configuration) -> Number:
        """Return a configuration's stationary probability times Z_L.

        It raises an error if a weight that is not zero is too small for a float.
        """
        v, text = self.v_max, check.windowed(configuration, self.v_max)
        limits.unscaled_weights(Arithmetic(self.alpha, self.beta), len(text), v)
        windows = core.windows(text, v)
        matrices = {window: self.site_matrix(window) for window in sorted({*windows})}
        left, right = self.left_vector(text[:v]), self.right_vector(text[-v:])
        weight = chain_product(left, matrices, windows, right)
        if _out_of_range(weight):
            allowed = {window: matrix != 0 for window, matrix in matrices.items()}
            if chain_product(left != 0, allowed, windows, right != 0):  # no true zero
                raise ValueError(
                    f"the weight of {shown(text)} is beyond the range of a float; "
                    "use the log_probability of stationary_state"
                )
        return weight

    def partition_function(self, length: int) -> Number:
        """Return Z_L, the sum of all weights, as <L| M**(L - v_max) |R>.

        It shrinks or grows exponentially with the length, and raises an error when a
        float cannot hold it. For de Gier's representations, then use
        :func:`~traffic_lib.normalisation.log_partition_function`.
        """
        length = check.length(length, self.v_max)
        limits.unscaled_weights(Arithmetic(self.alpha, self.beta), length, self.v_max)
        matrices, order = {"M": self.transfer_matrix()}, "M" * (length - self.v_max)
        total = chain_product(self.left_vector(), matrices, order, self.right_vector())
        if _out_of_range(total):
            raise ValueError(
                f"Z_L at length={length:,} is beyond the range of a float; use "
                "stationary_state, or log_partition_function for de Gier's Z_L"
            )
        return total

    def _vector(self, vectors: dict[str, Vector], pair: Configuration | None) -> Vector:
        if pair is None:
            return _plain_zeros(core.big_vector(vectors))
        return _plain_zeros(vectors[check.text(pair, self.v_max, "pair")])


@dataclass(frozen=True, eq=False)
class Representation(WindowProduct):
    """Matrices and vectors that solve the bulk and boundary relations.

    All are NumPy arrays, of objects if the rates are fractions or symbols; wrap
    one in ``sympy.Matrix`` to see it typeset.

    ``F`` and ``J`` are the 3 x 3 matrices of the free part and of the jam. ``S1``,
    ``S2`` and ``S3`` switch from one to the other on the windows 100, 010 and 001.

    The left vector's free half is ``left_free``, for every first pair but 11. Its
    jammed half is ``left_jam_01``, ``left_jam_10`` or ``left_jam_11``, and zero for
    00. The right vector's free half is ``right_free`` if the last pair is 00, and
    otherwise zero. Its jammed half is always ``right_jam``.

    Examples
    --------
    >>> from fractions import Fraction
    >>> matrices = simple_representation(Fraction(1, 2), Fraction(1, 3))
    >>> matrices.weight("0100") / matrices.partition_function(4)
    Fraction(388, 8609)
    >>> matrices.transfer_matrix().shape
    (24, 24)
    """

    alpha: Probability
    beta: Probability
    F: Matrix
    J: Matrix
    S1: Matrix
    S2: Matrix
    S3: Matrix
    left_free: Vector
    left_jam_01: Vector
    left_jam_10: Vector
    left_jam_11: Vector
    right_free: Vector
    right_jam: Vector

    v_max = 2

    def _bulk(self) -> core.Bulk:
        return self.F, self.J, {"100": self.S1, "010": self.S2, "001": self.S3}

    def _vectors(self) -> tuple[dict[str, Vector], ...]:
        zero = 0 * self.left_free
        left = {
            "00": np.append(self.left_free, zero),
            "01": np.append(self.left_free, self.left_jam_01),
            "10": np.append(self.left_free, self.left_jam_10),
            "11": np.append(zero, self.left_jam_11),
        }
        right = {pair: np.append(zero, self.right_jam) for pair in left}
        return left, right | {"00": np.append(self.right_free, self.right_jam)}


@dataclass(frozen=True, eq=False)
class WallRepresentation(WindowProduct):
    """The matrices and vectors that :func:`wall_representation` returns.

    ``F`` and ``J`` are the factors of a site behind the wall and of a site ahead of
    it, and ``X[h]`` stands for a wall with h holes behind it. ``switch`` is a
    dictionary from windows to their S, which is zero for the rest. The end vectors
    have the halves ``left_free``, ``left_jam``, ``right_free`` and ``right_jam``; the
    middle two are dictionaries, whose keys are the first or last ``v_max`` sites.
    """

    alpha: Probability
    beta: Probability
    v_max: int
    F: Matrix
    J: Matrix
    X: Array
    switch: dict[str, Matrix]
    left_free: Vector
    left_jam: dict[str, Vector]
    right_free: dict[str, Vector]
    right_jam: Vector

    def _bulk(self) -> core.Bulk:
        return self.F, self.J, self.switch

    def _vectors(self) -> tuple[dict[str, Vector], ...]:
        return end_vectors(vars(self))


@of_rates()
def simple_representation(alpha: Probability, beta: Probability) -> Representation:
    """Return the representation whose entries are rational in the rates.

    It is singular at alpha = 0, beta = 0 and beta = 1, and refuses those.

    Examples
    --------
    >>> simple_representation(0.5, 0.5).F
    array([[ 0.5  ,  0.25 ,  0.   ],
           [ 0.   , -0.125,  0.25 ],
           [ 0.25 ,  0.125, -0.25 ]])
    """
    numbers = Arithmetic(check.rate("alpha", alpha), check.rate("beta", beta))
    a, b = numbers.rates
    if a == 0 or b == 0 or b == 1:
        raise _singular("simple", alpha, beta, "0 < alpha <= 1 and 0 < beta < 1")
    (F, J, S), (left, _, right) = core.de_gier_matrices(a, b), core.de_gier(a, b)
    left_jam = [left[pair][3:] for pair in ("01", "10", "11")]
    arrays = [F, J, *S.values(), left["00"][:3], *left_jam, *np.split(right["00"], 2)]
    return Representation(*map(numbers.result, (a, b)), *map(numbers.results, arrays))


@of_rates()
def diagonal_representation(alpha: Probability, beta: Probability) -> Representation:
    """Return the representation in which F and J are diagonal.

    Its weights are alpha * beta times those of the simple one. The entries hold
    the roots of the cubic, so numbers give floats, and symbols give expressions
    in ``lambda_1``, ``lambda_2`` and ``lambda_3``. It is singular on the edges of
    the square, and refuses rates within 0.0001 of them.

    Examples
    --------
    >>> diagonal_representation(0.375, 0.5).F.diagonal().round(4).tolist()
    [-0.25, -0.0658, 0.5345]
    """
    a, b = check.rate("alpha", alpha), check.rate("beta", beta)
    if a in (0, 1) or b in (0, 1):
        raise _singular("diagonal", alpha, beta, "0 < alpha < 1 and 0 < beta < 1")
    if is_symbolic(a) or is_symbolic(b):
        import sympy

        root = np.array(sympy.symbols("lambda_1:4"))
    else:
        a, b = float(a), float(b)
        if min(a, b, 1 - a, 1 - b) < _EDGE:  # closer still, floats lose their digits
            domain = f"rates {_EDGE} or more from 0 and 1"
            raise _singular("diagonal", alpha, beta, domain)
        root = eigenvalues(a, b).free

    spread = np.roll(root, -1) - np.roll(root, -2)  # lambda_(n+1) - lambda_(n+2)
    discriminant = spread.prod()
    sign = np.array([[0, -1, 1], [1, 0, -1], [-1, 1, 0]])
    products = np.outer(root, root)
    common = a * b**2 * (1 - a) * (1 - b)
    left_jam_01 = root * spread / (root + a * b**2) * common
    return Representation(
        a,
        b,
        F=np.diag(root),
        J=np.diag(1 / root) * -(a**2 * b**2),
        S1=sign * np.add.outer(root, root) * (a**2 * b**2),
        S2=sign * products * (1 - a),
        S3=-sign * (products + a * b**2),
        left_free=root / (root - b) * common,
        left_jam_01=left_jam_01,
        left_jam_10=(root - b) * spread * (root * (2 * a - 1) + a**2 * b),
        left_jam_11=left_jam_01 * (a * (1 - b) / b),
        right_free=root * spread * (-b / discriminant),
        right_jam=1 / root**2 * (-(a**3) * b**5 / discriminant),
    )


@of_rates()
def wall_representation(
    alpha: Probability, beta: Probability, v_max: int = 2
) -> WallRepresentation:
    """Return a matrix product for ``v_max`` from 1 to 4, with polynomial entries.

    F and J have 1, 3, 10 or 35 rows. At ``v_max=2`` it is de Gier's solution in
    another basis. Both rates must be above 0. Float entries are the exact ones,
    rounded once.

    Examples
    --------
    >>> matrices = wall_representation(Fraction(1, 2), Fraction(1, 3), v_max=2)
    >>> matrices.weight("0100") / matrices.partition_function(4)
    Fraction(388, 8609)
    >>> wall_representation(0.3, 0.6, v_max=3).transfer_matrix().shape
    (160, 160)
    """
    numbers = Arithmetic(check.rate("alpha", alpha), check.rate("beta", beta))
    v_max = check.v_max(v_max)
    limits.wall_representation(numbers, v_max)
    a, b = numbers.rates
    if a == 0 or b == 0:
        raise _singular("wall", alpha, beta, "both above 0")

    def rounded(entry: Fraction) -> float:
        if entry and abs(float(entry)) < sys.float_info.min:
            raise ValueError(
                f"the wall representation underflows at alpha={shown(a)}, "
                f"beta={shown(b)}. Use fractions, or stationary_state."
            )
        return float(entry)

    if numbers.kind == "floats":
        entries = converted(wall_entries(Fraction(a), Fraction(b), v_max), rounded)
    else:
        entries = converted(wall_entries(a, b, v_max), numbers.result)
    return WallRepresentation(v_max=v_max, **entries)


def _plain_zeros(array: Array) -> Array:
    """Turn the -0.0 that a negative entry times 0 leaves into 0.0."""
    return array + 0.0 if array.dtype == float else array


def _out_of_range(value: Number) -> bool:
    smallest, largest = sys.float_info.min, sys.float_info.max
    return isinstance(value, float) and not smallest <= abs(value) <= largest


def _singular(name: str, alpha: object, beta: object, domain: str) -> ValueError:
    return ValueError(
        f"the {name} representation is singular at alpha={shown(alpha)}, "
        f"beta={shown(beta)}: it needs {domain}. stationary_state covers the edges."
    )
