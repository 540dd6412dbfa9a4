"""Puts a picture and what goes with it into a daub_frame."""

import ctypes
import warnings
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from . import _c
from ._camera import Camera, described
from ._errors import Error, Notice
from ._images import TYPES, Pixels
from ._tracker import Tracker
from ._values import Array, text

Matte: TypeAlias = Array | str | Tracker
PASSES = ("depth", "normal", "position", "motion", "albedo", "id", "roughness", "gloss")


class Frame:
    """Keeps alive all that `described` points to."""

    def __init__(self, picture: Pixels) -> None:
        self.described = _c.Frame(picture.image)
        self._kept = [picture]

    def _image(self, array: object, what: str) -> _c.Image:
        # Masks and depths come out of NumPy's arithmetic in all sorts of types.
        if isinstance(array, np.ndarray) and array.dtype not in TYPES and array.dtype.kind in "biuf":
            array = array.astype(np.float32)
        self._kept.append(Pixels(array, what, (1, 2, 3, 4)))
        return self._kept[-1].image

    def add_passes(self, passes: Mapping[str, Array | None]) -> None:
        for name in passes:
            if name not in PASSES:
                raise Error(f"'{name}' is no pass, such as depth or normal; to set a param, use params= or set()")
        given = [
            _c.Pass(name.encode(), self._image(array, f"the {name} pass"))
            for name, array in passes.items()
            if array is not None
        ]
        self.described.passes, self.described.pass_count = (_c.Pass * len(given))(*given), len(given)

    def _matte(self, name: str | None, matte: Matte) -> _c.Matte:
        result = _c.Matte(name=None if name is None else text(name, "a matte's name"))
        if isinstance(matte, Tracker):
            result.tracker = matte._handle
        elif isinstance(matte, str):
            result.rule = text(matte, "the matte")
        else:
            result.image = ctypes.pointer(self._image(matte, "the matte"))
            samples = self._kept[-1].array
            if samples.dtype.kind == "u" and samples.max() == 1:
                white = np.iinfo(samples.dtype).max
                advice = f"the matte holds only 0 and 1, but white is {white} in {samples.dtype}; convert it to bool"
                warnings.warn(advice, Notice, stacklevel=2)
        return result

    def add_mattes(self, mattes: Matte | Mapping[str, Matte] | None) -> None:
        if mattes is None:
            return
        named = mattes.items() if isinstance(mattes, Mapping) else [(None, mattes)]
        given = [self._matte(name, matte) for name, matte in named]
        self.described.mattes, self.described.matte_count = (_c.Matte * len(given))(*given), len(given)

    def add_cameras(self, camera: Camera | None, previous: Camera | None) -> None:
        if camera is not None:
            self.described.camera = ctypes.pointer(described(camera))
        if previous is not None:
            self.described.previous_camera = ctypes.pointer(described(previous))
