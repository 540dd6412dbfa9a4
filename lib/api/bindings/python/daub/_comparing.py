"""Compares pictures and files."""

import os
import sys
from dataclasses import dataclass

from . import _c
from ._images import Pixels, read_image
from ._values import Array, PathLike, real, text


@dataclass(frozen=True)
class Comparison:
    """It is true if the two match. Otherwise `reason` says how they differ.

    The measures are the worst over all frames, and NaN for pictures that differ in size or channels. `max_diff` is
    that of a sample, where white is 1, and `share` that of the pixels which differ by more than is allowed.
    """

    passed: bool
    reason: str
    max_diff: float
    share: float
    psnr: float
    ssim: float
    flip: float

    def __bool__(self) -> bool:
        return self.passed


def _as_pixels(sides: "tuple[Array | PathLike, ...]", linear: bool) -> list[Pixels]:
    """A file of floats is linear light, but one of the array's own type holds the same kind of values as the array."""
    arrays = [read_image(side) if isinstance(side, str | os.PathLike) else side for side in sides]
    are_alike = len({getattr(array, "dtype", None) for array in arrays}) == 1
    return [
        Pixels(array, "a picture", (1, 3, 4), linear if are_alike or array is side else array.dtype.kind == "f")
        for array, side in zip(arrays, sides, strict=True)
    ]


def _limit(value: float | None, name: str) -> float:
    """To the library, 0 means that there is no limit."""
    return 0 if value is None else real(value, name) or sys.float_info.min


def compare(
    reference: "Array | PathLike",
    other: "Array | PathLike",
    *,
    max_diff: float | None = None,
    max_relative: float | None = None,
    max_share: float | None = None,
    min_psnr: float | None = None,
    min_ssim: float | None = None,
    max_flip: float | None = None,
    linear: bool = False,
) -> Comparison:
    """Compares two pictures, as `daub compare` does. Two paths may also be sequences, videos, hash lists or folders.

    Each limit that is given must hold. With none, the two must be equal. With `linear`, arrays hold linear light.
    """
    given = (max_diff, max_relative, max_share, min_psnr, min_ssim, max_flip)
    limits = _c.Limits(*(_limit(limit, field[0]) for limit, field in zip(given, _c.Limits._fields_, strict=True)))
    found = _c.Difference()
    sides = (reference, other)
    if all(isinstance(side, str | os.PathLike) for side in sides):
        status = _c.library().daub_compare_files(*(text(side, "a path") for side in sides), limits, found)
    else:
        first, second = _as_pixels(sides, linear)
        status = _c.library().daub_compare(first.image, second.image, limits, found)
    if status != _c.DIFFERENT:
        _c.check(status)
    reason = _c.last_error() if status == _c.DIFFERENT else ""
    return Comparison(status == 0, reason, found.max_diff, found.share, found.psnr, found.ssim, found.flip)
