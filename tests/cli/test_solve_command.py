import csv
import json

import meshio
import numpy as np
import pytest
from typer.testing import CliRunner

from notchbench.cli.app import build_app

BAR = "--diameter 20 --depth 3 --angle 90 --root-radius 0.2 --control-radius 0.090721"


def run(line, *more):
    return CliRunner().invoke(build_app(), [*line.split(), *map(str, more)])


def test_the_headline():
    """kf and kt as NGSolve gives them."""
    result = run(f"solve {BAR} --young 210000 --stress 100")
    assert "kf = 3.497336\n" in result.stdout
    assert "kt = 5.687\n" in result.stdout


def test_json_has_its_fields_and_nothing_else():
    result = run(f"solve {BAR} --root-radius 0 --control-radius 0.2 --length 20 --json")
    solution = json.loads(result.stdout)
    assert set(solution) == {
        "case",
        "dofs",
        "kt",
        "nsif",
        "volumes",
        "warnings",
        "peak_stress",
        "solver",
    }
    assert solution["kt"] is None
    assert solution["nsif"]["k1"] > solution["nsif"]["k2"] == 0
    assert [volume["control_radius"] for volume in solution["volumes"]] == [0.090721, 0.2]
    assert set(solution["volumes"][0]["analytic"]["williams"]) == {"sed", "kf"}
    assert solution["warnings"][0] in result.stderr


def test_flags_override_the_case_file(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text(
        "diameter = 10\ndepth = 3\nangle = 90\ncontrol_radius = [0.1, 0.2]\nlevels = 3\n"
    )
    study = json.loads(run("converge --width 20 --control-radius 0.3 --json", path).stdout)
    assert (study["case"]["width"], study["case"]["control_radius"]) == (20, [0.3])
    assert len(study["levels"]) == 3


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ("--depth 11", "depth"),
        ("--poisson nan", "poisson"),
        ("--specimen centre --load torsion", "load"),
        ("--mesh free --element-size 1e-6", "element_size"),
        ("missing.toml", "missing.toml"),
    ],
)
def test_bad_input_exits_2_with_one_message(flags, named):
    bar = BAR.replace("--depth 3", "") if "--depth" in flags else BAR
    result = run(f"solve {bar} {flags} --json")
    assert (result.exit_code, result.stdout) == (2, "")
    (message,) = result.stderr.splitlines()
    assert named in message


@pytest.mark.parametrize("flags", ["", "--load torsion", "--mesh mapped --element-size 0.04"])
def test_out_writes_the_field_and_replaces_it_only_when_forced(tmp_path, flags):
    line = f"solve {BAR} {flags} --json --out"
    kt = json.loads(run(line, tmp_path).stdout)["kt"]
    field = meshio.read(tmp_path / "field.vtu")
    stress = field.point_data["stress_yz" if "torsion" in flags else "stress_yy"]
    root = np.linalg.norm(field.points - (7, 0, 0), axis=1).argmin()
    assert stress[root] == pytest.approx(kt, rel=0.02)
    first = next(csv.DictReader((tmp_path / "bisector.csv").read_text().splitlines()))
    assert (float(first["distance"]), float(first["stress"])) == pytest.approx((0, kt))
    assert (tmp_path / "notch.png").read_bytes().startswith(b"\x89PNG")
    assert run(line, tmp_path).exit_code == 2
    assert run(line, tmp_path, "--force").exit_code == 0


@pytest.mark.parametrize(("suffix", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_field_is_drawn_in_other_formats(tmp_path, suffix, start):
    assert run(f"solve {BAR} --format {suffix} --out", tmp_path).exit_code == 0
    assert (tmp_path / f"notch.{suffix}").read_bytes().startswith(start)


def test_converge_draws_its_plot(tmp_path):
    result = run(f"converge {BAR} --levels 3 --out", tmp_path)
    assert "rate = " in result.stdout
    assert (tmp_path / "convergence.png").read_bytes().startswith(b"\x89PNG")


def test_post_reads_our_own_field_back(tmp_path):
    ours = json.loads(run(f"solve {BAR} --json --out", tmp_path).stdout)["volumes"][0]["sed"]
    flags = "--tip 7,0 --bisector -1,0 --angle 90 --root-radius 0.2 --control-radius 0.090721"
    read = run(f"post {flags} --state axisymmetric --young 1 --json", tmp_path / "field.vtu")
    assert json.loads(read.stdout)["volumes"][0]["sed"] == pytest.approx(ours, rel=1e-4)
