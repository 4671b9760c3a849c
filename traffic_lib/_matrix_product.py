"""The stationary state from the 24 x 24 matrix product, in time linear in L.

An entry of a 24-vector belongs to one pair of neighbouring sites. Multiplying a
left vector (all that lies before the pair) by a right vector (all that lies after
it), entry by entry, gives the law of that pair.
"""

from __future__ import annotations

import decimal
import itertools
import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from traffic_lib import product_states
from traffic_lib._boundaries import Boundaries
from traffic_lib._checks import Cars
from traffic_lib._numbers import Array, Number, from_decimal, wide_decimals
from traffic_lib.representations import Representation, _simple_entries
from traffic_lib.road import Road

MAX_LENGTH = {"floats": 1_000_000, "fractions": 300, "symbols": 12}
MAX_FRACTION_BITS = 6000
SMALLEST_FLOAT_RATE = 1e-50


class Product(NamedTuple):
    """Z_L = left @ matrix**(L - 2) @ right. Entry k belongs to ``pair[k]``, 0 to 3."""

    left: Array
    matrix: Array
    right: Array
    pair: Array


def product_for(alpha: Number, beta: Number) -> Product:
    """Use the simple representation or, where that is singular, a product state."""
    ones = np.ones(4, dtype=object)
    if alpha == 0 or beta == 1:
        matrix = product_states._transfer_matrix(product_states._free_weights(alpha))
        right = np.array([*product_states._free_right_end(alpha).values()], object)
        return Product(ones, matrix, right, np.arange(4))
    if beta == 0:
        matrix = product_states._transfer_matrix(product_states._jam_weights(beta))
        left = np.array([*product_states._jam_left_end(beta).values()], object)
        return Product(left, matrix, ones, np.arange(4))
    simple = Representation(alpha, beta, **_simple_entries(alpha, beta))
    return Product(
        simple.left_vector(),
        simple.transfer_matrix(),
        simple.right_vector(),
        np.arange(24) // 3 % 4,
    )


class MatrixProductSolution:
    def __init__(self, road: Road) -> None:
        ends = Boundaries(road)
        _check_covered(road, ends)
        self.numbers = ends.numbers
        self.length = road.length
        self.alpha, self.beta = ends.alphas[0], ends.betas[0]
        *arrays, pair = product_for(self.alpha, self.beta)
        left, matrix, right = map(self.numbers.array, arrays)
        self.product = Product(left, matrix, right, pair)

    @cached_property
    def lefts(self) -> tuple[Array, Array]:
        return self._sweep(self.product.left, self.product.matrix)

    @cached_property
    def rights(self) -> tuple[Array, Array]:
        vectors, scales = self._sweep(self.product.right, self.product.matrix.T)
        return vectors[::-1], scales[::-1]

    @cached_property
    def totals(self) -> Array:
        """Z_L as each pair sees it, under the scales of its own two vectors."""
        return np.asarray((self.lefts[0] * self.rights[0]).sum(axis=1))

    def probability(self, cars: Cars) -> tuple[Number, int]:
        if self.numbers.kind != "floats":
            return _weight(self.product, cars) / self.totals[-1], 0
        # The free and jammed halves of a vector can drift more than a float's range
        # apart before a later window wipes out the larger. Decimals have the room.
        with wide_decimals():
            product = product_for(*map(decimal.Decimal, (self.alpha, self.beta)))
            return from_decimal(_weight(product, cars) / self._decimal_total)

    @cached_property
    def _decimal_total(self) -> Number:
        vectors, scales = self.lefts
        total = decimal.Decimal(vectors[-1] @ self.product.right)
        return total * decimal.Decimal(2) ** int(np.log2(scales).sum())

    def density(self) -> Array:
        return self._occupations(self.lefts[0] * self.rights[0])

    def current(self) -> Number:
        last_pair = self.lefts[0][-1] * self.product.right
        return self.beta * (last_pair[self.product.pair != 0].sum() / last_pair.sum())

    def covariance(self, i: int) -> Array:
        (left, left_scales), (right, right_scales) = self.lefts, self.rights
        matrix = self.product.matrix
        start = min(i, self.length - 2)
        empty = self.product.pair & (2 if i == start else 1) == 0

        # Sweep outwards from site i again, keeping only roads with a car on it.
        left, right = left.copy(), right.copy()
        left[start, empty] = right[start, empty] = self.numbers.zero
        for k in range(start + 1, self.length - 1):
            left[k] = left[k - 1] @ matrix / left_scales[k : k + 1]
        for k in range(start - 1, -1, -1):
            right[k] = matrix @ right[k + 1] / right_scales[k : k + 1]
        density = self.density()
        return np.asarray(self._occupations(left * right) - density * density[[i]])

    def sample(self, count: int, rng: np.random.Generator) -> Cars:
        left, matrix, _, pair = self.product
        matrix = matrix.astype(float)
        belongs = pair == np.arange(4)[:, np.newaxis]
        cars = np.empty((count, self.length), dtype=np.uint8)
        batch = 50_000  # bounds the memory that the vectors take
        for roads in np.split(cars, range(batch, count, batch)):
            vectors = np.tile(left.astype(float), (len(roads), 1))
            for k, right in enumerate(self.rights[0]):
                right = (right / abs(right).max()).astype(float)
                bounds = np.cumsum(vectors * right @ belongs.T, axis=1)
                draws = rng.random((len(roads), 1)) * bounds[:, -1:]
                chosen = (draws >= bounds[:, :-1]).sum(axis=1)
                roads[:, k], roads[:, k + 1] = divmod(chosen, 2)
                vectors *= belongs[chosen]
                vectors = vectors / abs(vectors).max(axis=1, keepdims=True) @ matrix
        return cars

    def _sweep(self, vector: Array, matrix: Array) -> tuple[Array, Array]:
        """Return vector @ matrix**k for each k, and what each step was divided by."""
        vectors = self.numbers.zeros((self.length - 1, len(vector)))
        scales = self.numbers.array([1] * (self.length - 1))
        for k in range(self.length - 1):
            if self.numbers.kind == "floats":
                # A power of two keeps the vector near 1 and costs no accuracy.
                scales[k] = 2.0 ** math.frexp(abs(vector).max())[1]
                vector = vector / scales[k]
            vectors[k] = vector
            vector = vector @ matrix
        return vectors, scales

    def _occupations(self, weights: Array) -> Array:
        """Turn weights for every pair into the chance of a car on every site."""
        first = weights[:, self.product.pair >= 2].sum(axis=1) / self.totals
        last = weights[-1:, self.product.pair % 2 == 1].sum(axis=1) / self.totals[-1:]
        return np.concatenate([first, last])


def _weight(product: Product, cars: Cars) -> Number:
    entries = [product.pair == pair for pair in range(4)]
    blocks = [[product.matrix[np.ix_(a, b)] for b in entries] for a in entries]
    pairs = (2 * cars[:-1] + cars[1:]).tolist()
    vector = product.left[entries[pairs[0]]]
    for before, after in itertools.pairwise(pairs):
        vector = vector @ blocks[before][after]
    return vector @ product.right[entries[pairs[-1]]]


def _check_covered(road: Road, ends: Boundaries) -> None:
    kind = ends.numbers.kind
    if road.v_max != 2 or not ends.uniform:
        problem = f"covers v_max=2 with one alpha and one beta, not {road}"
    elif road.length > MAX_LENGTH[kind]:
        problem = (
            f"has a limit of {MAX_LENGTH[kind]:,} sites in {kind}, "
            f"not length={road.length:,}"
        )
    elif road.length * ends.numbers.bits > MAX_FRACTION_BITS:
        problem = (
            f"has a limit of {MAX_FRACTION_BITS // ends.numbers.bits} sites in "
            f"fractions of {ends.numbers.bits} bits, not length={road.length}"
        )
    elif kind == "floats" and any(
        0 < rate < SMALLEST_FLOAT_RATE for rate in ends.numbers.rates
    ):
        problem = f"underflows at rates below {SMALLEST_FLOAT_RATE}, as in {road}"
    else:
        return
    raise ValueError(f"method='matrix_product' {problem}. Use method='wall'.")
