"""Gmsh's constrained Delaunay triangles on points that we place ourselves."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from ..common.arrays import Ints
from .mesh import as_vertices
from .sections.curves import Points
from .sections.section import Section
from .session import gmsh_model

_LINE, _TRIANGLE = 1, 2  # Gmsh's element types
# Gmsh breaks ties, as of points in a row, by shaking them: by this share of the shortest edge,
# and at most by the second share of the part, which is far less than its thinnest ligament.
_SHAKE, _MOST_SHAKE = 1e-4, 1e-10
_OPTIONS = {
    "Mesh.Algorithm": 3,  # "initial mesh only": no points are added
    # The newer kernel, which `algorithm.triangulate` uses too, loses edges below 1e-6 of the box.
    "Mesh.OldInitialDelaunay2D": 1,
    "Mesh.Renumber": 0,
    "Mesh.Smoothing": 0,
}


@contextmanager
def delaunay_in(section: Section) -> Iterator[Callable[[Points, Ints], Ints]]:
    """A function from points in the section's box, and edges to keep, to anticlockwise cells.

    The cells also fill the holes and bays of the section.
    """
    low, high = (complex(*corner) for corner in section.box)
    with gmsh_model(_OPTIONS) as gmsh:
        geo, mesher = gmsh.model.geo, gmsh.model.mesh
        # A frame keeps the outline off the hull, where points in a line would be a tie.
        corners = [geo.addPoint(z.real, z.imag, 0) for z in 1.5 * np.exp(0.3j) * 1j ** np.arange(4)]
        frame = [geo.addLine(corners[k - 1], corners[k]) for k in range(4)]
        for line in frame:
            geo.mesh.setTransfiniteCurve(line, 2)
        surface = geo.addPlaneSurface([geo.addCurveLoop(frame)])
        geo.synchronize()
        holder = gmsh.model.addDiscreteEntity(1)
        mesher.embed(1, [holder], 2, surface)

        def triangles(points: Points, edges: Ints) -> Ints:
            vertices = as_vertices((points - (low + high) / 2) / section.size)
            shortest = np.abs(np.diff(points[edges])).min() / section.size
            gmsh.option.setNumber("Mesh.RandomFactor", min(_SHAKE * shortest, _MOST_SHAKE))
            mesher.clear()
            tags = np.arange(len(points)) + 1
            mesher.addNodes(1, holder, tags, np.column_stack([vertices, 0 * tags]).ravel())
            mesher.addElementsByType(holder, _LINE, [], edges.ravel() + 1)
            mesher.generate(2)
            found = mesher.getElementsByType(_TRIANGLE, surface)[1]
            cells = found.astype(np.int64).reshape(-1, 3) - 1
            # Gmsh orders every cell as the frame, anticlockwise. We trust that, since round-off
            # can give a sliver's area the wrong sign.
            return np.asarray(cells[(cells < len(points)).all(axis=1)])

        yield triangles
