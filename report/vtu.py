"""A solution as a VTU file, for ParaView."""

from os import PathLike
from pathlib import Path

import meshio
import numpy as np

from ..studies.files import refuse_overwrite, replacing
from ..studies.solution import Solution
from .tessellation import tessellate


def write_vtu(solution: Solution, path: str | PathLike[str], *, overwrite: bool = False) -> Path:
    """Write the modelled part with its displacement, SED and stresses, and return the path."""
    target, field = Path(path), solution.field
    refuse_overwrite([target], overwrite)
    (block,) = field.blocks
    cells = np.arange(len(block.cells))
    drawn = tessellate(field, cells, max(block.shape.order, 2))
    samples = drawn.samples
    # Torsion's one displacement is round the axis, which is out of the section's plane.
    padding = (2, 0) if field.material.components == 1 else (0, 1)
    displacement = drawn.displacement.reshape(-1, field.material.components)
    stresses = {
        f"stress_{name}": samples.stress[..., index].ravel()
        for index, name in enumerate(field.material.strain_names)
    }
    mesh = meshio.Mesh(
        np.pad(samples.position.reshape(-1, 2), ((0, 0), (0, 1))),
        [("triangle", drawn.triangles.reshape(-1, 3))],
        point_data={
            "displacement": np.pad(displacement, ((0, 0), padding)),
            "sed": samples.sed.ravel(),
            **stresses,
        },
        cell_data={"element": [cells.repeat(drawn.triangles.shape[1])]},
    )
    with replacing(target) as temporary:
        meshio.write(temporary, mesh, file_format="vtu")
    return target
