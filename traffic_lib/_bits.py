"""Tossing and counting coins, 64 to a machine word."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from traffic_lib._checks import Cars
from traffic_lib._numbers import Array

_WORDS_AT_ONCE = 4096


def words_for(bits: int) -> int:
    return -(-bits // 64)


def pack(bits: Cars) -> Array:
    """Pack the last axis into 64-bit words, filling the last word with zeros."""
    *shape, count = bits.shape
    padded = np.zeros((*shape, 64 * words_for(count)), dtype=np.uint8)
    padded[..., :count] = bits
    return np.packbits(padded, axis=-1).view(np.uint64)


def unpack(words: Array, count: int) -> Cars:
    return np.unpackbits(words.view(np.uint8), axis=-1, count=count)


def coins(
    probability: float, shape: tuple[int, ...], rng: np.random.Generator
) -> Iterator[Array]:
    """Yield arrays of words for ever, each bit set with exactly this probability."""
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


class BitCounter:
    """Count, for every bit of an array of words, how often it has been set.

    The counts are kept in binary: ``digits[k]`` holds digit k of them all. A
    full adder takes in two arrays for the price of one, so at each digit an
    array waits for a partner. An addition then costs five operations on
    average, however large the counts.
    """

    _DIGITS = 12

    def __init__(self, shape: tuple[int, int]) -> None:
        self._digits = np.zeros((self._DIGITS, *shape), dtype=np.uint64)
        self._waiting: list[Array | None] = [None] * self._DIGITS
        self._overflow = np.zeros((shape[0], 64 * shape[1]), dtype=np.uint32)

    def add(self, words: Array) -> None:
        """Count these bits. The next call may overwrite the array."""
        for k, partner in enumerate(self._waiting):
            if partner is None:
                self._waiting[k] = words
                return
            self._waiting[k] = None
            digit = self._digits[k]
            carry = digit & partner
            partner ^= digit
            np.bitwise_xor(partner, words, out=digit)
            partner &= words
            carry |= partner
            words = carry
        self._overflow += self._unpack(words)

    def counts(self) -> Array:
        total = np.zeros(self._overflow.shape, dtype=np.uint16)
        for digit, waiting in zip(self._digits[::-1], self._waiting[::-1], strict=True):
            total *= 2
            total += self._unpack(digit)
            if waiting is not None:
                total += self._unpack(waiting)
        return np.asarray(self._overflow * 2.0**self._DIGITS + total)

    def _unpack(self, words: Array) -> Cars:
        return unpack(words, self._overflow.shape[1])
