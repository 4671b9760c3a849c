"""Tossing and counting coins, 64 to a machine word."""

import math
from collections.abc import Iterator

import numpy as np

from traffic_lib._support.types import Array, Cars, Words

_WORDS_AT_ONCE = 4096
_DIGITS_TOSSED = 9


def pack(bits: Cars) -> Words:
    """Pack the last axis into 64-bit words, filling the last word with zeros."""
    *shape, count = bits.shape
    padded = np.zeros((*shape, 64 * math.ceil(count / 64)), dtype=np.uint8)
    padded[..., :count] = bits
    return np.packbits(padded, axis=-1).view(np.uint64)


def unpack(words: Words, count: int) -> Cars:
    return np.unpackbits(words.view(np.uint8), axis=-1, count=count)


def coins(
    probability: float, shape: tuple[int, ...], rng: np.random.Generator
) -> Iterator[Words]:
    """Yield arrays of words for ever, each bit set with exactly this probability.

    Seeded measurements depend on the order in which this draws its numbers.
    """
    block = (max(1, _WORDS_AT_ONCE // math.prod(shape)), *shape)
    while True:
        yield from _toss(probability, block, rng)


def _toss(
    probability: float, shape: tuple[int, ...], rng: np.random.Generator
) -> Array:
    # Each coin asks whether a uniform number is below the probability. The first
    # binary digit at which the two differ settles it, so each round of random
    # digits settles half the coins that are left.
    heads = np.zeros(shape, dtype=np.uint64)
    unsettled = ~heads
    if probability == 1:
        return unsettled
    while probability and unsettled.any():
        differs = rng.integers(2**64, size=shape, dtype=np.uint64)
        differs &= unsettled
        unsettled ^= differs
        digit, probability = divmod(2 * probability, 1)
        if digit:
            heads |= differs
    return heads


def many_coins(
    probability: float, shape: tuple[int, ...], rng: np.random.Generator
) -> Iterator[Words]:
    """Yield the same coins as ``coins``, from another stream, several times as fast.

    Fair bits joined by "or" and "and" spell out the first binary digits of the
    probability. The few heads that are then missing are scattered at random.
    """
    fair = np.random.SFC64(rng.integers(2**63, size=4, dtype=np.int64))
    rarer = min(probability, 1 - probability)
    digits = int(rarer * 2**_DIGITS_TOSSED)
    spelt = digits / 2**_DIGITS_TOSSED
    hits_per_bit = -math.log1p(-(rarer - spelt) / (1 - spelt))
    block = (max(1, _WORDS_AT_ONCE // math.prod(shape)), *shape)
    size = math.prod(block)
    while True:
        heads = np.zeros(size, dtype=np.uint64)
        for place in range(_DIGITS_TOSSED):  # from the last digit to the first
            if digits >> place & 1:
                heads |= fair.random_raw(size)
            elif digits % 2**place:
                heads &= fair.random_raw(size)
        hits = rng.integers(64 * size, size=rng.poisson(64 * size * hits_per_bit))
        np.bitwise_or.at(
            heads,
            (hits // 64).astype(np.intp),
            np.uint64(1) << (hits % 64).astype(np.uint64),
        )
        yield from (heads if rarer == probability else ~heads).reshape(block)


class BitCounter:
    """Count, for every bit of an array of words, how often it has been set.

    The counts are kept in binary: ``digits[k]`` holds digit k of them all. A
    full adder takes in two arrays for the price of one, so at each digit an
    array waits for a partner. An addition then costs five operations on
    average, however large the counts.
    """

    _DIGITS = 12

    def __init__(self, shape: tuple[int, int]) -> None:
        self._digits = [np.zeros(shape, np.uint64) for _ in range(self._DIGITS)]
        self._waiting: list[Array | None] = [None] * self._DIGITS
        self._overflow = np.zeros((shape[0], 64 * shape[1]), dtype=np.uint32)

    def add(self, words: Words) -> None:
        """Count these bits. The next call may overwrite the array."""
        for k, partner in enumerate(self._waiting):
            if partner is None:
                self._waiting[k] = words
                return
            # A full adder, in place: the partner becomes the sum, the digit the carry.
            carry = self._digits[k]
            partner ^= carry
            carry ^= words
            carry |= partner
            partner ^= words
            carry ^= partner
            self._digits[k], self._waiting[k], words = partner, None, carry
        self._overflow += unpack(words, self._overflow.shape[1])

    def counts(self, rows: slice) -> Array:
        width = self._overflow.shape[1]
        total = np.zeros(self._overflow[rows].shape, dtype=np.uint16)
        for digit, waiting in zip(self._digits[::-1], self._waiting[::-1], strict=True):
            total *= 2
            for words in (digit, waiting):
                if words is not None and words[rows].any():
                    total += unpack(words[rows], width)
        return np.asarray(self._overflow[rows] * 2.0**self._DIGITS + total)
