"""daub.h for ctypes, which releases the GIL during each call."""

import ctypes
import functools
import os
from ctypes import POINTER, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_ssize_t, c_uint32, c_void_p
from pathlib import Path

from ._errors import CANCELLED, Cancelled, Error

RGB, RGBA, BGR, PLANAR_RGB, PLANAR_RGBA, GRAY, XY = 1, 2, 3, 5, 6, 11, 12
DIFFERENT = 1
LIBRARY_FILE = "libdaub.so.0"


class Image(ctypes.Structure):
    _fields_ = [
        *((name, c_int32) for name in ("width", "height", "layout", "type")),
        ("planes", c_void_p * 4),
        ("strides", c_ssize_t * 4),
        *((name, c_int32) for name in ("bits", "transfer", "matrix", "full_range", "premultiplied", "jpeg_chroma")),
    ]


class Progress(ctypes.Structure):
    _fields_ = [("frames_done", c_int64), ("frames_expected", c_int64), ("share", c_double)]


Notify = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
OnProgress = ctypes.CFUNCTYPE(c_int, c_void_p, POINTER(Progress))
ReadFrame = ctypes.CFUNCTYPE(c_int, c_void_p, c_int64, POINTER(Image))


class Options(ctypes.Structure):
    _fields_ = [
        ("device", c_char_p),
        ("quality", c_char_p),
        ("threads", c_int32),
        ("seed", c_uint32),
        ("ignore_cuts", c_int32),
        ("notify", Notify),
        ("user", c_void_p),
    ]


class Param(ctypes.Structure):
    _fields_ = [
        *((name, c_char_p) for name in ("name", "help", "value", "default_value")),
        ("min", c_double),
        ("max", c_double),
    ]


class Pass(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("image", Image)]


class Matte(ctypes.Structure):
    _fields_ = [("image", POINTER(Image)), ("rule", c_char_p), ("tracker", c_void_p), ("name", c_char_p)]


class Camera(ctypes.Structure):
    _fields_ = [("fov_x_degrees", c_double), ("camera_to_world", c_double * 16), ("up", c_int32)]


class Frame(ctypes.Structure):
    _fields_ = [
        ("image", Image),
        ("number", c_int64),
        ("time", c_double),
        ("passes", POINTER(Pass)),
        ("pass_count", c_size_t),
        ("mattes", POINTER(Matte)),
        ("matte_count", c_size_t),
        ("camera", POINTER(Camera)),
        ("previous_camera", POINTER(Camera)),
    ]


class Clip(ctypes.Structure):
    _fields_ = [("frame_count", c_int64), ("frame_rate", c_double), ("read", ReadFrame), ("user", c_void_p)]


class Setting(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("value", c_char_p)]


class Job(ctypes.Structure):
    _fields_ = [
        ("input", c_char_p),
        ("output", c_char_p),
        ("styles", POINTER(c_char_p)),
        ("style_count", c_size_t),
        ("settings", POINTER(Setting)),
        ("setting_count", c_size_t),
        ("progress", OnProgress),
        ("notify", Notify),
        ("user", c_void_p),
    ]


class Limits(ctypes.Structure):
    _fields_ = [
        (name, c_double) for name in ("max_diff", "max_relative", "max_share", "min_psnr", "min_ssim", "max_flip")
    ]


class Difference(ctypes.Structure):
    _fields_ = [(name, c_double) for name in ("max_diff", "share", "psnr", "ssim", "flip")]


ARGUMENTS: dict[str, list[type]] = {
    "last_error": [],
    "style_name": [c_size_t],
    "read_image": [c_char_p, POINTER(Image)],
    "free_image": [POINTER(Image)],
    "write_image": [c_char_p, POINTER(Image)],
    "open": [POINTER(c_char_p), c_size_t, POINTER(Options), POINTER(c_void_p)],
    "open_text": [c_char_p, POINTER(Options), POINTER(c_void_p)],
    "close": [c_void_p],
    "param_count": [c_void_p, POINTER(c_size_t)],
    "get_param": [c_void_p, c_size_t, POINTER(Param)],
    "set_param": [c_void_p, c_char_p, c_char_p],
    "push": [c_void_p, POINTER(Frame), POINTER(Image)],
    "reset": [c_void_p],
    "save_state": [c_void_p, POINTER(c_void_p), POINTER(c_size_t)],
    "load_state": [c_void_p, c_char_p, c_size_t, POINTER(c_int64)],
    "tracker_open": [POINTER(Clip), c_char_p, POINTER(Options), POINTER(c_void_p)],
    "tracker_close": [c_void_p],
    "tracker_matte": [c_void_p, c_int64, POINTER(Image)],
    "run": [POINTER(Job)],
    "compare": [POINTER(Image), POINTER(Image), POINTER(Limits), POINTER(Difference)],
    "compare_files": [c_char_p, c_char_p, POINTER(Limits), POINTER(Difference)],
}


def library_path() -> str:
    """A wheel holds its own. In an installed tree it is in lib/, above python3/dist-packages/daub."""
    package = Path(__file__).resolve().parent
    places = [package / "lib" / LIBRARY_FILE, package.parent.parent.parent / LIBRARY_FILE]
    found = next((str(place) for place in places if place.exists()), LIBRARY_FILE)
    return os.environ.get("DAUB_LIBRARY") or found


@functools.cache
def library() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(library_path())
    except OSError as error:
        raise Error(f"daub's library cannot be loaded: {error}; install what it lacks, or daub again", 3) from error
    for name, arguments in ARGUMENTS.items():
        getattr(loaded, f"daub_{name}").argtypes = arguments
    loaded.daub_last_error.restype = loaded.daub_style_name.restype = c_char_p
    loaded.daub_free_image.restype = None
    return loaded


def last_error() -> str:
    return os.fsdecode(library().daub_last_error())


def check(status: int) -> None:
    if status != 0:
        raise (Cancelled if status == CANCELLED else Error)(last_error(), status)
