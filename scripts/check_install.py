"""Install the last commit as a stranger would, outside the checkout, and use it.

Once from a built wheel and once from a git URL, each into a new virtual environment with no
extras. This finds what an editable install hides: a folder, data file or dependency left out.
"""

import csv
import json
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SOLVE = "solve --diameter 20 --depth 3 --angle 90 --root-radius 0.2 --control-radius 0.090721"
REFERENCE_KF = 3.497336  # from an independent p-version solver (NGSolve)


def output(*command: str | Path, cwd: Path) -> str:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout[-2000:]}{done.stderr}")
    return done.stdout


def build_wheel(folder: Path) -> Path:
    """Built from a clone and through an sdist, so that no stray file can slip in."""
    output("git", "clone", ROOT, "clone", cwd=folder)
    output(sys.executable, "-m", "build", "--outdir", "dist", "clone", cwd=folder)
    (wheel,) = (folder / "dist").glob("*.whl")
    return wheel


def install_and_use(source: str | Path, folder: Path, *papers: str) -> None:
    venv.create(folder / "venv", with_pip=True)
    scripts = Path(sysconfig.get_path("scripts", "venv", {"base": folder / "venv"}))
    output(scripts / "python", "-m", "pip", "install", source, cwd=folder)

    def notchbench(*arguments: str) -> str:
        return output(scripts / "notchbench", *arguments, cwd=folder)

    kf = json.loads(notchbench(*SOLVE.split(), "--json"))["volumes"][0]["kf"]
    assert abs(kf / REFERENCE_KF - 1) < 1e-6, kf

    notchbench("database", "--out", "database")
    rows = list(csv.DictReader((folder / "database/results.csv").read_text("utf-8").splitlines()))
    assert len(rows) == 576, len(rows)

    checks = json.loads(notchbench("reproduce", *papers, "--out", "report", "--json"))["checks"]
    assert checks
    assert "Summary" in (folder / "report/index.html").read_text("utf-8")
    print(f"{folder.name}: kf = {kf:.6f}, {len(rows)} rows, {len(checks)} checks", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        install_and_use(build_wheel(scratch), scratch / "wheel")
        install_and_use(f"git+{ROOT.as_uri()}", scratch / "git", "campagnolo2021")
