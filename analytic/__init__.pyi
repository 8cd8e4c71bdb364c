from .benedetti2019 import benedetti2019_curve, threshold_distance, threshold_radius
from .blunt import blunt_sed, blunt_sed_applies
from .nsif import convert_nsif
from .sed import (
    control_radius_from_threshold,
    critical_sed,
    energy_coefficient,
    energy_integral,
    mean_sed,
)
from .wedge import Wedge
from .williams import williams_displacement, williams_stress

__all__ = [
    "Wedge",
    "benedetti2019_curve",
    "blunt_sed",
    "blunt_sed_applies",
    "control_radius_from_threshold",
    "convert_nsif",
    "critical_sed",
    "energy_coefficient",
    "energy_integral",
    "mean_sed",
    "threshold_distance",
    "threshold_radius",
    "williams_displacement",
    "williams_stress",
]
