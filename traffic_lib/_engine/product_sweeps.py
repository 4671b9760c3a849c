"""``core.density`` at any speed, with correlations, probabilities and samples.

An entry of a vector belongs to one *word*: v_max neighbouring sites, read as a binary
number. Multiplying a left vector (all that lies before the word) by a right vector
(all that lies after it), entry by entry, gives the law of that word. At v_max = 2 the
words are pairs, and M is de Gier's 24 x 24 matrix.
"""

import math
from decimal import Decimal
from functools import cached_property

import numpy as np

from traffic_lib import core
from traffic_lib._engine.ends import Ends
from traffic_lib._engine.enumeration import all_configurations
from traffic_lib._engine.wall.representation import end_vectors, wall_entries
from traffic_lib._support import exact, limits
from traffic_lib._support.check import as_text
from traffic_lib._support.numbers import from_decimal, wide_decimals
from traffic_lib._support.progress import counted_steps
from traffic_lib._support.types import Array, Cars, Number


def product_for(alpha: Number, beta: Number, v_max: int = 2) -> core.MatrixProduct:
    """Use de Gier's matrices, or the wall's, or a product state at the edges."""
    words, one = core.configurations(v_max), np.ones((1, 1), dtype=object)
    bulk: core.Bulk = one, one, {}
    if beta == 0:  # the road stays full
        left = right = {w: np.array([0, int("0" not in w)]) for w in words}
    elif alpha == 0:  # or empty
        left = right = {w: np.array([int("1" not in w), 0]) for w in words}
    elif v_max == 2 and beta == 1:
        left = dict.fromkeys(words, np.array([1, 0]))
        right = {w: np.array([core.free_probability(w, alpha), 0]) for w in words}
    elif v_max == 2:
        return core.de_gier(alpha, beta)
    else:
        entries = wall_entries(alpha, beta, v_max)
        bulk = entries["F"], entries["J"], entries["switch"]
        left, right = end_vectors(entries)
    windows = core.configurations(v_max + 1)
    matrix = {w: core.site_matrix(w, bulk, alpha, beta) for w in windows}
    return core.MatrixProduct(left, matrix, right)


class MatrixProductSolution:
    def __init__(self, ends: Ends) -> None:
        if ends.five_rates:
            raise ValueError(
                f"method='matrix_product' needs one alpha and one beta, not {ends}. "
                "Use method='wall'."
            )
        limits.matrix_product(ends)
        self.numbers, self.v_max = ends.numbers, ends.v_max
        self.places = ends.length - ends.v_max + 1  # where a word can stand
        self.alpha, self.beta = ends.alphas[0], ends.betas[0]
        self.product = self._working(product_for(self.alpha, self.beta, self.v_max))
        self.left, matrix, self.right = core.big_matrix(self.product)
        self.forwards = exact.Multiplier(matrix)
        self.backwards = exact.Multiplier(matrix.T)
        # The entries of each word in a vector of M, and those with a car on each site.
        count, entries = 2**self.v_max, np.arange(len(matrix))
        self._entries = np.hstack([*entries.reshape(2, count, -1)])
        word = entries // (len(matrix) // count // 2) % count
        self._has_car = all_configurations(self.v_max)[word].T == 1

    @cached_property
    def lefts(self) -> tuple[Array, Array]:
        return self._sweep(self.left, self.forwards)

    @cached_property
    def rights(self) -> tuple[Array, Array]:
        vectors, scales = self._sweep(self.right, self.backwards)
        return vectors[::-1], scales[::-1]

    def density(self) -> Array:
        return self._density.copy()

    def current(self) -> Number:
        last = self.lefts[0][-1:] * self.right
        within_reach = last[:, self._has_car.any(axis=0)].sum(axis=1)
        return self.beta * exact.ratio(within_reach, last.sum(axis=1), self.numbers)[0]

    def covariance(self, i: int) -> Array:
        (left, left_scales), (right, right_scales) = self.lefts, self.rights
        start = min(i, self.places - 1)
        empty = ~self._has_car[i - start]

        # Sweep outwards from site i again, keeping only roads with a car on it.
        left, right = left.copy(), right.copy()
        left[start, empty] = right[start, empty] = 0
        for k in range(start + 1, self.places):
            left[k] = self.forwards(left[k - 1]) * left_scales[k]
        for k in range(start - 1, -1, -1):
            right[k] = self.backwards(right[k + 1]) * right_scales[k]
        density = self._density
        return np.asarray(self._occupations(left * right) - density * density[[i]])

    def probability(self, cars: Cars) -> tuple[Number, int]:
        v, text = self.v_max, as_text(cars)
        with wide_decimals():
            left, _, right = self._wide_product
            row = left[text[:v]]
            for window in core.windows(text, v):
                row = self._times[window](row)
            chance = self._chances(np.fromiter([row @ right[text[-v:]]], object))[0]
            return from_decimal(chance) if isinstance(chance, Decimal) else (chance, 0)

    def law(self) -> Array:
        """Join every beginning of a road to every ending that can follow it."""
        v = self.v_max
        with wide_decimals():
            (heads, matrix, right), times = self._wide_product, self._times
            for _ in range(self.places // 2):
                heads = {
                    h + c: times[h[-v:] + c](heads[h]) for h in heads for c in "01"
                }
            # The endings that begin with one word make one stack of rows.
            tails = {word: column[np.newaxis] for word, column in right.items()}
            for _ in range((self.places - 1) // 2):
                longer = [tails[window[1:]] @ matrix[window].T for window in matrix]
                tails = dict(zip(right, np.split(np.vstack(longer), 2**v), strict=True))
            starts = list(heads.items())
            joined = (starts[n] for n in counted_steps(len(starts)))
            weights = np.concatenate([tails[h[-v:]] @ row for h, row in joined])
            return self._chances(weights).astype(self.numbers.dtype)

    def sample(self, count: int, rng: np.random.Generator) -> Cars:
        """Draw the first word, and then each site given those before it."""
        v, entries = self.v_max, self._entries
        cars = np.empty((count, self.places + v - 1), dtype=np.uint8)
        limits.matrix_product_samples(self.numbers.rates, cars.size, entries.shape[1])
        left = _in_floats(self.left)[entries]
        # Each word's two site matrices, and the word that follows after each.
        blocks = _in_floats(np.array([*self.product.matrix.values()]))
        blocks = blocks.reshape(2**v, 2, *blocks.shape[1:])
        successors = np.arange(2 * 2**v).reshape(-1, 2) % 2**v
        batch = min(50_000, 2_000_000 // blocks[0, 0].size)  # bounds the memory
        for roads in np.split(cars, range(batch, count, batch)):
            rights = (_in_floats(right)[entries] for right in self.rights[0])
            weights = (left * next(rights)).sum(axis=1)
            words = _choose(np.tile(weights, (len(roads), 1)), rng)
            roads[:, :v] = all_configurations(v)[words]
            vectors, each = left[words], np.arange(len(roads))
            for site, right in enumerate(rights, v):
                vectors = vectors / abs(vectors).max(axis=1, keepdims=True)
                options = np.einsum("ni,ncij->ncj", vectors, blocks[words])
                following = successors[words]
                car = _choose((options * right[following]).sum(axis=2), rng)
                roads[:, site] = car
                vectors, words = options[each, car], following[each, car]
        return cars

    def _sweep(self, vector: Array, step: exact.Multiplier) -> tuple[Array, Array]:
        """Return the vector after each number of steps, and each step's scale."""
        vectors = np.empty((self.places, len(vector)), dtype=self.numbers.dtype)
        scales = np.ones(self.places, dtype=self.numbers.dtype)
        for k in counted_steps(self.places):
            if k:
                vector = step(vector)
            if self.numbers.kind == "floats":
                # A power of two keeps the vector near 1 and costs no accuracy.
                scales[k] = 2.0 ** -math.frexp(abs(vector).max())[1]
                vector = vector * scales[k]
            vectors[k] = vector
        return vectors, scales

    @cached_property
    def _density(self) -> Array:
        return self._occupations(self.lefts[0] * self.rights[0])

    @cached_property
    def _totals(self) -> Array:
        """Z_L as each word sees it, under the scales of its own two vectors."""
        if self.numbers.kind != "floats":
            return np.repeat(self.lefts[0][-1:] @ self.right, self.places)
        return np.asarray((self.lefts[0] * self.rights[0]).sum(axis=1))

    def _occupations(self, weights: Array) -> Array:
        """Turn weights for every word into the chance of a car on every site."""
        cars = [weights[:, self._has_car[0]].sum(axis=1)]
        cars += [weights[-1:, later].sum(axis=1) for later in self._has_car[1:]]
        totals = np.pad(self._totals, (0, self.v_max - 1), "edge")
        return exact.ratio(np.concatenate(cars), totals, self.numbers)

    def _working(self, product: core.MatrixProduct) -> core.MatrixProduct:
        """Turn it into floats, or else into a multiple that has no denominators."""
        parts = []
        for part in product:
            stack = np.array([*part.values()])
            if self.numbers.kind == "floats":
                stack = stack.astype(float)
            else:
                stack = exact.without_denominators(stack, self.numbers)
            parts.append(dict(zip(part, stack, strict=True)))
        return core.MatrixProduct(*parts)

    @cached_property
    def _wide_product(self) -> core.MatrixProduct:
        # The free and jammed halves of a vector can drift more than a float's range
        # apart before a later window wipes out the larger. Decimals have the room.
        if self.numbers.kind != "floats":
            return self.product
        return product_for(Decimal(self.alpha), Decimal(self.beta), self.v_max)

    @cached_property
    def _times(self) -> dict[str, exact.Multiplier]:
        return {w: exact.Multiplier(m) for w, m in self._wide_product.matrix.items()}

    def _chances(self, weights: Array) -> Array:
        """Divide weights of the ``_wide_product`` by Z_L."""
        if self.numbers.kind != "floats":
            return exact.ratio(weights, self._totals[-1:], self.numbers)
        scale = Decimal(2) ** int(np.log2(self.lefts[1]).sum())
        return np.asarray(weights * (scale / Decimal(self.lefts[0][-1] @ self.right)))


def _in_floats(array: Array) -> Array:
    return np.asarray(array / abs(array).max(), dtype=float)


def _choose(weights: Array, rng: np.random.Generator) -> Array:
    """Draw one column for each row, in proportion to the weights."""
    bounds = np.cumsum(weights, axis=1)
    draws = rng.random((len(weights), 1)) * bounds[:, -1:]
    return np.asarray((draws >= bounds[:, :-1]).sum(axis=1))
