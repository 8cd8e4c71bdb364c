from .benedetti2019 import benedetti2019_curve, threshold_distance, threshold_radius
from .blunt import blunt_sed, blunt_sed_applies
from .criteria import apply_criterion
from .notch_responses import edge_crack, regime_limits, semicircle, u_notch
from .nsif import convert_nsif
from .sed import (
    control_radius_from_threshold,
    critical_sed,
    energy_coefficient,
    energy_integral,
    mean_sed,
)
from .shape_factors import beta, finite_k3, mu, shallow_k3
from .sharp_notch import SharpNotch
from .thresholds import mode3_threshold, steel_threshold, threshold_at_ratio
from .wedge import Wedge
from .williams import williams_displacement, williams_stress

__all__ = [
    "SharpNotch",
    "Wedge",
    "apply_criterion",
    "benedetti2019_curve",
    "beta",
    "blunt_sed",
    "blunt_sed_applies",
    "control_radius_from_threshold",
    "convert_nsif",
    "critical_sed",
    "edge_crack",
    "energy_coefficient",
    "energy_integral",
    "finite_k3",
    "mean_sed",
    "mode3_threshold",
    "mu",
    "regime_limits",
    "semicircle",
    "shallow_k3",
    "steel_threshold",
    "threshold_at_ratio",
    "threshold_distance",
    "threshold_radius",
    "u_notch",
    "williams_displacement",
    "williams_stress",
]
