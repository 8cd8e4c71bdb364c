"""How large the elements of a region are, beside its control radius."""

import numpy as np

from .control_volume import ControlVolume
from .elements import ALL_EDGES
from .region import Region


def element_size(region: Region, volume: ControlVolume) -> float:
    """The mean edge length of the elements touched, each counting by its area.

    Edges that run along the front are left out, since the field barely changes along them.
    """
    sizes = []
    for block, cells in region.elements():
        start, end = np.array(ALL_EDGES[block.shape.family]).T
        nodes, points = block.cells[cells], region.field.points
        edges = (points[nodes[:, end]] - points[nodes[:, start]]) @ volume.axes.T
        length = np.linalg.norm(edges, axis=-1)
        across = np.linalg.norm(edges[..., :2], axis=-1) > length / 4
        sizes.append(np.sum(length * across, axis=1) / np.maximum(across.sum(axis=1), 1))
    size = np.concatenate(sizes)
    return float(np.average(size, weights=size**2))
