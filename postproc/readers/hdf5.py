"""Reading an array from an HDF5 or netCDF file."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .results import require_size


def whole(dataset: Any) -> NDArray[Any]:
    """All of a dataset, which may be far larger than the file that holds it compressed."""
    require_size(int(dataset.size) * dataset.dtype.itemsize)
    return np.asarray(dataset[...])
