"""On whose behalf a frame computes. Our own modules declare that; a library is known by where its files are."""

import sys
import sysconfig
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, FrameType, ModuleType

import mpmath
import numpy
from mpmath import mp

from verify.evaluation.doubts import Place
from verify.language.roles import FOLLOWED, ON_BEHALF, TRUSTED, role_of

MPMATH = "mpmath"  # it is not followed, and is not trusted either


def _folder(file: str | None) -> str:
    return str(Path(file or "").parent / "_")[:-1]


MATRICES = mp.eye.__code__.co_filename  # mpmath's matrices do no more than add and multiply their entries
ARITHMETICAL = ("linspace", "arange", "polyval")  # and nor do these routines, so they are followed inside
_INSTALLED = tuple({sysconfig.get_path(name) for name in ("purelib", "platlib")})
_STANDARD = (sysconfig.get_path("stdlib"), "<frozen ")
_LIBRARIES = {
    MATRICES: ON_BEHALF,
    _folder(mpmath.__file__): MPMATH,
    _folder(numpy.__file__): ON_BEHALF,
    _folder(getattr(find_spec("hypothesis"), "origin", None)): TRUSTED,
}
_roles: dict[int, tuple[str, CodeType]] = {}


def role(frame: FrameType) -> str:
    if (key := id(frame.f_code)) not in _roles:  # equal code may stand in two files, so it is known by identity
        _roles[key] = _role(frame), frame.f_code
    return _roles[key][0]


def _role(frame: FrameType) -> str:
    file = frame.f_globals.get("__file__") or frame.f_code.co_filename
    if found := next((own for folder, own in _LIBRARIES.items() if file.startswith(folder)), None):
        is_arithmetical = not set(ARITHMETICAL).isdisjoint(frame.f_code.co_qualname.split("."))
        return ON_BEHALF if found == MPMATH and is_arithmetical else found
    return ON_BEHALF if file.startswith(_STANDARD) and not is_installed(file) else role_of(frame.f_globals)


def is_installed(file: str) -> bool:
    return file.startswith(_INSTALLED)


def is_library(file: str) -> bool:
    return file.startswith((*_INSTALLED, *_STANDARD, *_LIBRARIES))


@lru_cache(maxsize=1)
def own_modules(count: int) -> list[ModuleType]:
    """Those that are not installed libraries, and so may hold a claim or its helpers. Pass len(sys.modules)."""
    files = ((module, getattr(module, "__dict__", {}).get("__file__")) for module in list(sys.modules.values()))
    return [module for module, file in files if isinstance(file, str) and not is_library(file)]


def principal(frame: FrameType | None, also: str = ON_BEHALF) -> FrameType | None:
    """The frame for which this one computes, if that is followed. Frames with the role `also` are passed over too."""
    while frame and role(frame) in (ON_BEHALF, also):
        frame = frame.f_back
    return frame if frame and role(frame) == FOLLOWED else None


def place_of(followed: FrameType) -> Place:
    """The user's line: this frame's, or that of the call into the library that it belongs to."""
    frame: FrameType | None = followed
    while frame and (role(frame) != FOLLOWED or is_installed(frame.f_code.co_filename)):
        frame = frame.f_back if role(frame) != TRUSTED else None
    frame = frame or followed
    return frame.f_code.co_filename, frame.f_lineno
