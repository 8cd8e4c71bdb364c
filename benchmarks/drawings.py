"""Reading drawings of 10,000 entities, against ezdxf only loading them.

The two take turns in one process, and the least CPU time of five runs counts.
Run: python benchmarks/drawings.py
"""

import math
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import ezdxf
import numpy as np
from timing import cpu_seconds

from notchbench.studies import outline

ENTITIES = 10_000


def toothed(sheet: Any, slip: float = 0.0) -> None:
    """A disc with round-rooted teeth, as shuffled lines and arcs; `slip` moves the lines' ends."""
    random, teeth = np.random.default_rng(0), ENTITIES // 4
    jobs = []
    for tooth in range(teeth):
        turn, ahead = (np.exp(2j * math.pi * n / teeth) for n in (tooth, tooth + 1))
        corners = [turn * z for z in (1002 - 0.5j, 1000 - 0.5j, 1000 + 0.5j, 1002 + 0.5j)]
        for ends in (corners[:2], corners[2:], [corners[3], ahead * (1002 - 0.5j)]):
            moved = np.array(ends) + slip * random.uniform(-1, 1, 2) * (ends[1] - ends[0])
            jobs.append(partial(sheet.add_line, *moved.view(float).reshape(2, 2)))
        centre, angle = (1000 * turn.real, 1000 * turn.imag), 360 * tooth / teeth
        jobs.append(partial(sheet.add_arc, centre, 0.5, angle + 90, angle + 270))
    for row in random.permutation(len(jobs)):
        jobs[row]()


def perforated(sheet: Any) -> None:
    sheet.add_lwpolyline([(0, 0), (1010, 0), (1010, 1010), (0, 1010)], close=True)
    for hole in range(ENTITIES - 1):
        sheet.add_circle((10 + 10 * (hole % 100), 10 + 10 * (hole // 100)), 3)


def faceted(sheet: Any) -> None:
    """A plate whose holes are each cut into 40 lines."""
    sheet.add_lwpolyline([(0, 0), (260, 0), (260, 110), (0, 110)], close=True)
    angles = np.linspace(0, math.tau, 41)
    rim = 3 * np.column_stack([np.cos(angles), np.sin(angles)])
    for hole in range(ENTITIES // 40):
        corners = rim + 10 * np.array([1 + hole % 25, 1 + hole // 25])
        for row in range(40):
            sheet.add_line(corners[row], corners[row + 1])


def cluttered(sheet: Any) -> None:
    """A small part, among notes and exploded hatching."""
    sheet.add_lwpolyline([(0, 0), (80, 0), (80, 25), (30, 25), (30, 90), (0, 90)], close=True)
    for row in range(ENTITIES // 2):
        sheet.add_line((0, row / 50), (30, row / 50 + 30), {"layer": "HATCH"})
        sheet.add_text(f"note {row}", dxfattribs={"layer": "NOTES", "insert": (100, row)})


DRAWINGS: dict[str, Callable[[Any], None]] = {
    "loose lines and arcs": toothed,
    "the same, with a gap at every end": partial(toothed, slip=1e-2),
    "round holes": perforated,
    "faceted holes": faceted,
    "a small part among clutter": cluttered,
}


def main() -> None:
    print(f"{'drawing':34} {'ezdxf':>7} {'outline':>8}  ratio")
    with tempfile.TemporaryDirectory() as folder:
        for name, draw in DRAWINGS.items():
            document, path = ezdxf.new(units=ezdxf.units.MM), Path(folder, "drawing.dxf")
            draw(document.modelspace())
            document.saveas(path)
            jobs = partial(ezdxf.readfile, path), partial(outline, path)
            peer, ours = np.min([[cpu_seconds(job, 1) for job in jobs] for _ in range(5)], axis=0)
            print(f"{name:34} {peer:6.2f}s {ours:7.2f}s {ours / peer:6.2f}", flush=True)


if __name__ == "__main__":
    main()
