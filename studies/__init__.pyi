from .case import Case
from .charts import Chart, Series
from .convergence import converge
from .errors import InputError, SolveError
from .fatigue.calibration import calibrate
from .fatigue.lab_format import LabFormat
from .fatigue.material_file import read_material, write_material
from .fatigue.prediction import predict
from .fatigue.sn_curves import sn
from .free_mesh import free_mesh_study
from .postprocessing import post
from .radii.inverse_search import control_radius
from .radii.notch_curves import notch_curve
from .radii.refitting import refit
from .reproduction import reproduce
from .solution import Solution
from .solving import solve
from .strength.assessment import assess
from .strength.diagrams import ffm_crossing, kitagawa_takahashi
from .sweeps.sweeping import database, sweep

__all__ = [
    "Case",
    "Chart",
    "InputError",
    "LabFormat",
    "Series",
    "Solution",
    "SolveError",
    "assess",
    "calibrate",
    "control_radius",
    "converge",
    "database",
    "ffm_crossing",
    "free_mesh_study",
    "kitagawa_takahashi",
    "notch_curve",
    "post",
    "predict",
    "read_material",
    "refit",
    "reproduce",
    "sn",
    "solve",
    "sweep",
    "write_material",
]
