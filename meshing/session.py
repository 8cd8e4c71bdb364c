"""Gmsh's global state: borrowed under a lock, and handed back as it was found."""

import ctypes
import locale
import os
import signal
import threading
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from ..common.errors import SolveError

_LOCK = threading.RLock()
# Whatever a host program may have changed that would alter our meshes.
_OPTIONS = {
    "General.Terminal": 0,
    "General.AbortOnError": 2,
    "General.NumThreads": 1,
    "Geometry.AutoCoherence": 0,
    "Geometry.Tolerance": 1e-14,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.LcIntegrationPrecision": 1e-3,
    "Mesh.MeshOnlyVisible": 0,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MinimumCircleNodes": 7,
    "Mesh.MinimumCurveNodes": 2,
    "Mesh.MinimumLineNodes": 2,
    "Mesh.RandomFactor": 1e-12,
    "Mesh.RandomSeed": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.Smoothing": 1,
    "Mesh.SubdivisionAlgorithm": 0,
    "Mesh.ToleranceEdgeLength": 0,
}


@contextmanager
def gmsh_model(options: Mapping[str, float] | None = None) -> Iterator[Any]:
    """The `gmsh` module with a new, empty model; its failures become `SolveError`."""
    gmsh = _load()
    wanted = _OPTIONS | dict(options or {})
    with _LOCK, _borrowed(gmsh, wanted) if gmsh.isInitialized() else _own(gmsh):
        for name, value in wanted.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add(f"notchbench-{uuid.uuid4().hex}")
        try:
            yield gmsh
        except Exception as error:
            if type(error) is not Exception:  # Gmsh raises the bare class
                raise
            raise SolveError(f"Gmsh could not mesh the section: {error}") from error
        finally:
            gmsh.model.remove()


@contextmanager
def _own(gmsh: Any) -> Iterator[None]:
    with _keeping_locale():
        with _keeping_sigpipe(), _keeping_search_paths():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            yield
        finally:
            gmsh.finalize()


@contextmanager
def _keeping_locale() -> Iterator[None]:
    """Gmsh sets the process's locale. It needs a decimal point while it works."""
    before = locale.setlocale(locale.LC_ALL)
    try:
        yield
    finally:
        locale.setlocale(locale.LC_ALL, before)


@contextmanager
def _keeping_search_paths() -> Iterator[None]:
    """At every start Gmsh lengthens these, behind Python's back, until no program can be run."""
    try:
        yield
    finally:
        for name in ("PATH", "PYTHONPATH"):
            if name in os.environ:
                os.putenv(name, os.environ[name])
            else:
                os.unsetenv(name)


@contextmanager
def _borrowed(gmsh: Any, option_names: Iterable[str]) -> Iterator[None]:
    """Give a host program back its model, its options and its bounding box."""
    model = gmsh.model.getCurrent()
    options = {name: gmsh.option.getNumber(name) for name in option_names}
    box = [[gmsh.option.getNumber(f"General.{end}{x}") for x in "XYZ"] for end in ("Min", "Max")]
    try:
        yield
    finally:
        # The box is global, sets the default element size, and changes only with a model.
        gmsh.model.add(f"notchbench-{uuid.uuid4().hex}")
        for corner in box:
            gmsh.model.geo.addPoint(*corner)
        gmsh.model.geo.synchronize()
        gmsh.model.remove()
        gmsh.model.setCurrent(model)
        for name, value in options.items():
            gmsh.option.setNumber(name, value)


@contextmanager
def _keeping_sigpipe() -> Iterator[None]:
    """Gmsh resets SIGPIPE, so that a closed pipe would kill the process without a word.

    Python's `signal` works only in the main thread; the C library works in any.
    """
    if not hasattr(signal, "SIGPIPE"):
        yield
        return
    libc, action = _c_library(), ctypes.create_string_buffer(512)
    libc.sigaction(signal.SIGPIPE, None, action)
    try:
        yield
    finally:
        libc.sigaction(signal.SIGPIPE, action, None)


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL(None)


def _load() -> Any:
    try:
        import gmsh
    except (ImportError, OSError) as error:
        raise SolveError(
            f"Gmsh could not be loaded ({error}). On Debian or Ubuntu, run: sudo apt-get install "
            "libglu1-mesa libgl1 libxcursor1 libxinerama1 libxft2 libxrender1 libgomp1. "
            "On Fedora: sudo dnf install mesa-libGLU libglvnd-glx libXcursor libXinerama libXft "
            "libXrender libgomp"
        ) from error
    return gmsh
