"""Gmsh's global state: borrowed under a lock, and handed back as it was found."""

import threading
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ..analytic.errors import SolveError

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
    "Mesh.MeshSizeFromPoints": 1,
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
    with _LOCK:
        borrowed = gmsh.isInitialized()
        if not borrowed:
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        host_model = gmsh.model.getCurrent()
        host_options = {name: gmsh.option.getNumber(name) for name in wanted}
        for name, value in wanted.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add(f"notchbench-{uuid.uuid4().hex}")
        try:
            yield gmsh
        except Exception as error:
            if type(error) is not Exception:  # Gmsh raises the bare class
                raise
            raise SolveError(f"Gmsh could not mesh the specimen: {error}") from error
        finally:
            if borrowed:
                gmsh.model.remove()
                gmsh.model.setCurrent(host_model)
                for name, value in host_options.items():
                    gmsh.option.setNumber(name, value)
            else:
                gmsh.finalize()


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
