"""Arrays of any width and layout, checked and turned into the 64-bit numbers that the solver takes."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


def _array(values: object, name: str) -> NDArray[Any]:
    if type(values) is np.ndarray:
        return values
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked values")
    try:
        return np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} must have rows of one length") from error


def as_floats(values: object, name: str) -> Floats:
    """Refuses text, which numpy would parse, and complex numbers, of which it would drop a part."""
    array = _array(values, name)
    if array.dtype.kind not in "biufO":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    if array.dtype.kind == "O":
        for value in array.flat:
            if isinstance(value, (str, bytes, complex)) or not hasattr(value, "__float__"):
                raise TypeError(f"{name} must be real numbers, but one is {value!r}")
    try:
        return array.astype(np.float64, copy=False)
    except OverflowError as error:
        raise ValueError(f"{name} has a number that is too large") from error


def as_pairs(values: object, name: str) -> Indices:
    """Floats must be whole: numpy makes them of indices that are joined to an empty list."""
    array = _array(values, name)
    if array.shape == (0,):
        return np.empty((0, 2), np.int64)
    if array.ndim != 2 or array.shape[1] != 2:
        hint = "; transpose it" if array.ndim == 2 and array.shape[0] == 2 else ""
        kind = TypeError if array.ndim == 0 else ValueError
        found = type(values).__name__ if array.ndim == 0 else f"the shape {array.shape}"
        raise kind(f"{name} must be pairs of node indices, with the shape (m, 2), not {found}{hint}")
    if array.dtype.kind == "b":
        raise TypeError(f"{name} must be node indices, not bool")
    if array.dtype.kind != "i":
        floats = as_floats(array, name)
        is_bad = ~(np.abs(floats) < 2.0**53) | (floats != np.floor(floats))
        if is_bad.any():
            raise ValueError(f"{name} has {array[is_bad][0]}, which is no whole number or is out of range")
    return array.astype(np.int64, copy=False)


def as_whole(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
