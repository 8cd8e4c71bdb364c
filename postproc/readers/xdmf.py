"""XDMF files, of one grid or a time series.

meshio cannot read back a mixed mesh of quadratic elements, nor most other programs' time series.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, fromstring

import h5py
import numpy as np
from numpy.typing import NDArray

from ...analytic.arrays import Floats
from ...analytic.errors import InputError
from .choice import Choice
from .hdf5 import whole
from .results import Cells, Results, ragged_rows, read_bytes, require_size

_FAMILIES = {
    "polyvertex": "vertex",
    "polyline|edge": "line",
    "polygon": "polygon",
    "tri": "triangle",
    "quad": "quad",
    "tet": "tetra",
    "wedge": "wedge",
    "hex": "hexahedron",
    "pyramid": "pyramid",
}
# In a mixed mesh each element starts with one of these codes; without a size, its size follows.
_MIXED = {1: ("vertex", 0), 2: ("line", 0), 3: ("polygon", 0), 34: ("line", 3)}
_MIXED |= {4: ("triangle", 3), 36: ("triangle", 6), 5: ("quad", 4), 37: ("quad", 8)}
_MIXED |= {35: ("quad", 9), 6: ("tetra", 4), 38: ("tetra", 10), 7: ("pyramid", 5)}
_MIXED |= {39: ("pyramid", 13), 8: ("wedge", 6), 40: ("wedge", 15), 41: ("wedge", 18)}
_MIXED |= {9: ("hexahedron", 8), 48: ("hexahedron", 20), 50: ("hexahedron", 27)}


def read(path: Path, choice: Choice) -> Results:
    root = fromstring(read_bytes(path).lstrip())
    for grid in root.iter("Grid"):
        spatial = grid.get("GridType") == "Collection" and grid.get("CollectionType") != "Temporal"
        if spatial and len(grid.findall("Grid")) > 1:
            raise InputError("it is split into several grids in space; merge them into one")

    fields: dict[str, list[Callable[[], Floats]]] = defaultdict(list)
    used: list[Element] = []

    def values(grid: Element, attribute: Element) -> Floats:
        used.append(grid)
        return _array(attribute, path.parent)

    for grid in root.iter("Grid"):
        for attribute in grid.findall("Attribute"):
            if attribute.get("Center", "Node") == "Node":
                fields[attribute.get("Name", "")].append(partial(values, grid, attribute))
    displacement = choice.displacement(fields)

    topology, geometry = (_part(root, used[0], tag) for tag in ("Topology", "Geometry"))
    layout = geometry.get("GeometryType", geometry.get("Type", "XYZ"))
    if layout not in ("XY", "XYZ"):
        raise InputError(f"its geometry is {layout}; only XY and XYZ are read")
    points = _array(geometry, path.parent).reshape(-1, len(layout))
    return Results(points, _cells(topology, _array(topology, path.parent)), displacement)


def _part(root: Element, grid: Element, tag: str) -> Element:
    """A grid's own topology or geometry, or else the file's only one, which steps share."""
    found = grid.findall(tag) or list(root.iter(tag))
    if len({ascii([item.text for item in part.iter("DataItem")]) for part in found}) != 1:
        raise InputError(f"it does not have exactly one {tag} for the displacements")
    return found[0]


def _array(parent: Element, folder: Path) -> NDArray[Any]:
    (item,) = parent.findall("DataItem")
    if item.get("ItemType", "Uniform") != "Uniform" or "Reference" in item.attrib:
        raise InputError("it builds an array by reference or by a function; save plain arrays")
    shape = [int(size) for size in item.attrib["Dimensions"].split()]
    letter = item.get("DataType", item.get("NumberType", "Float"))[0].lower().replace("c", "i")
    text, storage = (item.text or "").strip(), item.get("Format", "XML")
    if storage == "XML":
        values = np.fromstring(text, dtype=float if letter == "f" else np.int64, sep=" ")
        return values.reshape(shape)
    name, _, dataset = text.rpartition(":") if storage == "HDF" else (text, "", "")
    if not (folder / name).is_file():
        raise InputError(f"its data file {name} is missing")
    if storage == "HDF":
        with h5py.File(folder / name, "r") as file:
            return whole(file[dataset]).reshape(shape)
    order = ">" if item.get("Endian") == "Big" else "<"
    kind = np.dtype(f"{order}{letter}{item.get('Precision', '4')}")
    require_size(math.prod(shape) * kind.itemsize)
    offset = int(item.get("Seek", 0))
    return np.fromfile(folder / name, kind, math.prod(shape), offset=offset).reshape(shape)


def _cells(topology: Element, nodes: NDArray[Any]) -> tuple[Cells, ...]:
    name = topology.get("TopologyType", topology.get("Type", "")).lower()
    if name != "mixed":
        family = next((family for key, family in _FAMILIES.items() if re.match(key, name)), name)
        count = topology.get("NumberOfElements", topology.get("Dimensions", "")).split()
        rows = nodes if nodes.ndim == 2 else nodes.reshape(int(count[0]), -1)
        return (Cells(family, rows - int(topology.get("BaseOffset", 0))),)
    stream = nodes.ravel().astype(np.int64)
    view, place, records = stream.data, 0, []
    while place < len(stream):
        code = view[place]
        if code not in _MIXED:
            raise InputError(f"its mixed mesh has an unknown element, of code {code}")
        size = _MIXED[code][1]
        start = place + (1 if size else 2)
        place = start + (size or max(view[place + 1], 0))
        records.append((start, place, code))
    groups = ragged_rows(stream, *np.array(records).T)
    return tuple(Cells(_MIXED[code][0], rows) for code, rows in groups)
