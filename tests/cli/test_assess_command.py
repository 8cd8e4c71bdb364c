import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from notchbench.cli.app import build_app

EXAMPLE = str(Path(__file__).parents[2] / "examples" / "shaft-groove.toml")


def run(*arguments):
    return CliRunner().invoke(build_app(), ["assess", *arguments])


def test_json_has_every_criterion():
    found = json.loads(run(EXAMPLE, "--json").stdout)
    assert list(found["criteria"]) == ["sed", "point", "line", "lefm", "qfm", "ffm", "ffm-point"]
    assert found["l_th"] == pytest.approx(1000 * (8.1 / 582) ** 2)
    for criterion in found["criteria"].values():
        for way in (criterion["fe"], criterion["analytic"]):
            assert way["strength"] * way["kf"] == pytest.approx(582)
            assert way["safety_factor"] == pytest.approx(way["strength"] / 120)


def test_the_table_names_the_source_and_the_broken_assumption():
    text = run(
        *[
            "--diameter",
            "20",
            "--depth",
            "3",
            "--angle",
            "60",
            "--root-radius",
            "1",
            "--material",
            "SS41",
        ]
    ).stdout
    for part in ("Kihara and Yoshii", "load ratio 0.05", "l_th 0.7753", "root radius is small"):
        assert part in text


def test_pictures_are_not_replaced_unasked(tmp_path):
    assert run(EXAMPLE, "--out", str(tmp_path)).exit_code == 0
    assert [path.read_bytes()[:4] for path in tmp_path.iterdir()] == [b"\x89PNG"] * 2
    assert run(EXAMPLE, "--out", str(tmp_path)).exit_code == 2


def test_mixed_units_are_refused():
    result = run(*["--width", "0.02", "--depth", "0.003", "--angle", "60", "--material", "HT60"])
    assert (result.exit_code, result.stdout) == (2, "")
    assert "l_th = 0.2386" in result.stderr


def test_lists_the_materials():
    assert "Ti-6Al-4V" in run("--list-materials").stdout
