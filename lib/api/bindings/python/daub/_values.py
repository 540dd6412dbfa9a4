"""Checks Python's values on their way to C, where they would be cut short or wrap round in silence."""

import numbers
import os
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import Error

Array: TypeAlias = NDArray[Any]
PathLike: TypeAlias = "str | os.PathLike[str]"
Value: TypeAlias = "float | PathLike | Sequence[float] | Array"


def text(value: object, what: str) -> bytes:
    if not isinstance(value, str | os.PathLike):
        raise Error(f"{what} is of type {type(value).__name__}; give a string or a path")
    try:
        encoded = os.fsencode(value)
    except UnicodeError as error:
        raise Error(f"{what} is not valid text: {error}") from error
    if b"\0" in encoded:
        raise Error(f"{what} holds the character \\0; remove it")
    return encoded


def whole(value: object, what: str, least: int, most: int) -> int:
    if not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise Error(f"{what} is {value!r}; give a whole number from {least} to {most}")
    return int(value)


def frame_number(value: object) -> int:
    return whole(value, "the frame", -(10**12), 10**12)


def real(value: object, what: str) -> float:
    # A NumPy scalar would convert the bounds to its own type.
    plain = value.item() if isinstance(value, np.generic) else value
    if not isinstance(value, numbers.Real) or not -1e300 < plain < 1e300:  # type: ignore[operator]
        raise Error(f"{what} is {value!r}; give a finite number")
    return float(value)


def as_typed(value: object, what: str) -> bytes:
    """As it would be typed on the command line."""
    if isinstance(value, bool | np.bool_ | numbers.Integral):
        return str(int(value)).encode()
    if isinstance(value, numbers.Real):
        return repr(real(value, what)).removesuffix(".0").encode()
    if isinstance(value, np.ndarray):
        return as_typed(value.tolist(), what)
    if isinstance(value, list | tuple):
        return b",".join(as_typed(part, what) for part in value)
    if not isinstance(value, str | os.PathLike):
        raise Error(f"{what} is of type {type(value).__name__}; give a number, a list of them or a string")
    return text(value, what)
