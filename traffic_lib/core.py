"""De Gier's solution, from the rule of the road to the exact density profile.

A configuration is a string such as ``"01001"``, with a 1 for each car. Sites count
from 1. The probabilities alpha and beta may be floats, fractions or SymPy symbols.
Nothing here checks its arguments: the rest of the library does, and builds on this.

>>> from fractions import Fraction
>>> product = de_gier(alpha=Fraction(1, 2), beta=Fraction(1, 3))
>>> weight("0100", product) / sum(weight(c, product) for c in configurations(4))
Fraction(388, 8609)
"""

import itertools
import math
from collections import defaultdict
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "configurations", "step", "successors", "gardens_of_eden",
    "p_free", "p_jam", "free_probability", "jam_probability", "transfer_matrix",
    "de_gier_matrices", "de_gier", "weight", "big_matrix", "density",
]  # fmt: skip

Probability: TypeAlias = float | Fraction  # or a SymPy expression
Vector: TypeAlias = NDArray[Any]
Matrix: TypeAlias = NDArray[Any]
Bulk: TypeAlias = tuple[Matrix, Matrix, dict[str, Matrix]]  # F, J and each window's S


# The rule (chapters 1 to 3)


def configurations(length: int) -> list[str]:
    """List the 2**length configurations, in the order of binary numbers."""
    return ["".join(sites) for sites in itertools.product("01", repeat=length)]


def move(cars: list[int], obstacle: int, v_max: int) -> list[int]:
    """Move the cars on these sites at once, each as far as its gap and v_max allow."""
    pairs = itertools.pairwise([*cars, obstacle])
    return [min(car + v_max, ahead - 1) for car, ahead in pairs]


def step(configuration: str, entry: int, exit_open: bool, v_max: int = 2) -> str:
    """Take one step, in which a new car enters on the site ``entry`` (0 for none)."""
    sites = range(1, len(configuration) + 1)
    cars = [i for i in sites if configuration[i - 1] == "1"]
    # A shut exit acts like a car just past the last site, and an open one like none.
    obstacle = len(configuration) + 1 + (v_max if exit_open else 0)
    occupied = {entry, *move(cars, obstacle, v_max)}
    return "".join("1" if i in occupied else "0" for i in sites)


def entry_chances(room: int, alpha: Probability) -> dict[int, Probability]:
    """A new car tries the first ``room`` sites, farthest first. Site 0 means no car."""
    chances: dict[int, Probability] = {0: 1}
    for site in range(room, 0, -1):
        chances[site], chances[0] = chances[0] * alpha, chances[0] * (1 - alpha)
    return chances


def successors(
    configuration: str, alpha: Probability, beta: Probability, v_max: int = 2
) -> dict[str, Probability]:
    """Toss the coins at both ends, and return the distribution one step later."""
    room = len(configuration[:v_max].split("1")[0])  # the empty sites at the entrance
    after: dict[str, Probability] = defaultdict(int)
    for entry, chance in entry_chances(room, alpha).items():
        after[step(configuration, entry, True, v_max)] += chance * beta
        after[step(configuration, entry, False, v_max)] += chance * (1 - beta)
    return dict(after)


# Gardens of Eden (chapter 6)


def forbidden_words(v_max: int = 2) -> list[str]:
    """No step leaves a car with a short gap behind it and a long gap ahead."""
    return ["1" + "0" * gap + "1" + "0" * (v_max + 1) for gap in range(v_max)]


def gardens_of_eden(length: int, v_max: int = 2) -> list[str]:
    """List the configurations that have no predecessor."""
    words = forbidden_words(v_max)
    return [c for c in configurations(length) if any(word in c for word in words)]


# The two product states (chapters 4 and 5). From here on v_max is 2 unless it is given.


def windows(configuration: str, v_max: int = 2) -> list[str]:
    """List every run of v_max + 1 neighbouring sites, from left to right."""
    return [configuration[i : i + v_max + 1] for i in range(len(configuration) - v_max)]


def p_free(window: str, alpha: Probability) -> Probability:
    """In free flow, the probability of a window's first site, given the others."""
    if "1" in window[1:]:  # a car is near, so this site must be empty
        return 1 if window.count("1") == 1 else 0
    return alpha if window[0] == "1" else 1 - alpha


def p_jam(window: str, beta: Probability) -> Probability:
    """In a jam, the probability of a window's last site, given the others."""
    if "1" not in window[:-1]:  # the gap is as long as it can be, so a car must follow
        return 1 if window[-1] == "1" else 0
    return 1 - beta if window[-1] == "1" else beta


def free_probability(configuration: str, alpha: Probability) -> Probability:
    """Return the stationary probability when beta = 1."""
    last_pair = {"00": 1, "01": alpha, "10": alpha, "11": 0}[configuration[-2:]]
    factors = [p_free(window, alpha) for window in windows(configuration)]
    return math.prod(factors) * last_pair / (1 + 2 * alpha)


def jam_probability(configuration: str, beta: Probability) -> Probability:
    """Return the stationary probability when alpha = 1."""
    first_pair = {"00": beta**2, "01": beta, "10": beta, "11": 1 - beta}
    factors = [p_jam(window, beta) for window in windows(configuration)]
    return first_pair[configuration[:2]] * math.prod(factors) / (1 + beta + beta**2)


def transfer_matrix(factor: dict[str, Any]) -> Matrix:
    """Put the factor of each window abc, a number or a block, in row ab, column bc."""
    pairs = sorted({window[1:] for window in factor})
    zero = 0 * next(iter(factor.values()))
    place = {(window[:-1], window[1:]): entry for window, entry in factor.items()}
    return np.block([[place.get((ab, bc), zero) for bc in pairs] for ab in pairs])


# The matrix product (chapters 7 to 12), for 0 < alpha <= 1 and 0 < beta < 1


class MatrixProduct(NamedTuple):
    """A row for the first pair, a matrix for each window, a column for the last pair.

    The first half of each belongs to free flow, and the second to the jam.
    """

    left: dict[str, Vector]
    matrix: dict[str, Matrix]
    right: dict[str, Vector]


def de_gier_matrices(alpha: Probability, beta: Probability) -> Bulk:
    """Return F for free flow, J for the jam, and each window's switch S from F to J."""
    a, b, A, B = alpha, beta, 1 - alpha, 1 - beta  # so that a matrix fits on a line
    F = np.array([[1, A, 0], [0, -a * b, B], [a, a * A, -a]]) * b
    J = np.array([[0, a * b, 0], [b, A, B], [0, A, 1]]) * a
    S1 = [
        [b * A, A, B],
        [a * b * B, a * A * B, a * B**2],
        [a * b * A, a * A**2, a * A * B],
    ]
    S2 = np.array([[A, A, 0], [0, a * A * B, 0], [a * A, a * A**2, 0]]) * (b**2 / B)
    S3 = np.array([[0, A, 1], [0, -a * b, 0], [0, a * A, a]]) * b
    return F, J, {"100": np.array(S1) * (-a * b**2 / B), "010": S2, "001": S3}


def site_matrix(
    window: str, bulk: Bulk, alpha: Probability, beta: Probability
) -> Matrix:
    """A window continues free flow, or switches to the jam, or continues the jam."""
    F, J, S = bulk
    free, jam = F * p_free(window, alpha), J * p_jam(window, beta)
    return np.block([[free, S.get(window, 0 * J)], [0 * J, jam]])


def de_gier(alpha: Probability, beta: Probability) -> MatrixProduct:
    """Return the paper's simple representation, with its errata corrected."""
    a, b, A, B = alpha, beta, 1 - alpha, 1 - beta
    bulk = de_gier_matrices(alpha, beta)
    left = {
        "00": np.array([1, A, 0, 0, 0, 0]),
        "01": np.array([1, A, 0, 0, A, 1]),
        "10": np.array([1, A, 0, b * A / B, A * (a + b - a * b) / B, a]),
        "11": np.array([0, 0, 0, 0, A, 1]) * (a * B / b),
    }
    matrix = {w: site_matrix(w, bulk, alpha, beta) for w in configurations(3)}
    right = {pair: np.array([0, 0, 0, 0, B, 1]) for pair in configurations(2)}
    right["00"] = np.array([b / a, 0, b, 0, B, 1])
    return MatrixProduct(left, matrix, right)


def weight(configuration: str, product: MatrixProduct) -> Any:
    """Return the stationary probability times the normalisation Z_L."""
    row = product.left[configuration[:2]]
    for window in windows(configuration):
        row = row @ product.matrix[window]
    return row @ product.right[configuration[-2:]]


def big_vector(vectors: dict[str, Vector]) -> Vector:
    """Join the vectors of all pairs: their free halves, then their jammed halves."""
    free, jam = np.hsplit(np.array(list(vectors.values())), 2)
    return np.append(free, jam)


def big_matrix(product: MatrixProduct) -> tuple[Vector, Matrix, Vector]:
    """Return the 24 x 24 matrix M between its vectors: Z_L = left M**(L - 2) right."""
    matrices = product.matrix.items()
    n = len(next(iter(product.left.values()))) // 2  # the rows of F, which are 3
    free = transfer_matrix({window: m[:n, :n] for window, m in matrices})
    switch = transfer_matrix({window: m[:n, n:] for window, m in matrices})
    jam = transfer_matrix({window: m[n:, n:] for window, m in matrices})
    M = np.block([[free, switch], [0 * jam, jam]])
    return big_vector(product.left), M, big_vector(product.right)


def density(length: int, product: MatrixProduct) -> Vector:
    """Return the probability of a car on each site. Index 0 is site 1."""
    left, M, right = big_matrix(product)
    # A row sums over all that lies before a pair, and a column over all after it.
    rows, columns = [left], [right]
    for _ in range(length - 2):
        rows.append(rescaled(rows[-1] @ M))
        columns.append(rescaled(M @ columns[-1]))
    profile = []
    for row, column in zip(rows, reversed(columns), strict=True):
        terms = (row * column).reshape(2, 4, 3)  # by half, by pair, by row of F or J
        p00, p01, p10, p11 = terms.sum(axis=(0, 2)) / terms.sum()
        profile.append(p10 + p11)
    return np.array([*profile, p01 + p11])  # the last pair also gives the last site


def rescaled(vector: Vector) -> Vector:
    """Keep floats from underflowing. A common factor changes no probability."""
    return vector / abs(vector).max() if vector.dtype == float else vector
