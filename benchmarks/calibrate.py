"""What 100,000 draws through the FE curve cost, in solves of the same specimen.

python benchmarks/calibrate.py
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

from dataclasses import replace
from functools import partial

from timing import cpu_seconds

from notchbench.studies.fatigue.calibration import calibrate
from notchbench.studies.fatigue.prediction import predict
from notchbench.studies.model.case import Case
from notchbench.studies.model.solving import solve

BAR = Case(width=20, depth=3, angle=90, root_radius=0.12, poisson=0.33, control_radius=0.06)
CASES = {
    "bar, the 2020 appendix": BAR,
    "sharp bar": replace(BAR, root_radius=0),
    "bar in torsion": replace(BAR, load="torsion"),
    "plate in bending": replace(BAR, specimen="single-edge", load="bending"),
}


def main() -> None:
    print(f"{'':24}{'solve, s':>10}{'calibrate':>11}{'predict':>9}")
    for name, case in CASES.items():
        notched = 159 / solve(case).volumes[0].kf
        calibration = partial(calibrate, case, (159, 5.23), (notched, 0.057 * notched))
        prediction = partial(predict, case, calibration().material)
        one = cpu_seconds(partial(solve, case))
        first, second = (cpu_seconds(job) / one for job in (calibration, prediction))
        print(f"{name:24}{one:10.3f}{first:11.2f}{second:9.2f}")


if __name__ == "__main__":
    main()
