import csv

from typer.testing import CliRunner

from notchbench.cli.app import build_app


def test_a_repeated_flag_is_a_list(tmp_path):
    line = "sweep --width 2 --depth 0.3 --angle 60 --angle 90 --load torsion --workers 1 --out"
    assert CliRunner().invoke(build_app(), [*line.split(), str(tmp_path)]).exit_code == 0
    rows = csv.DictReader((tmp_path / "results.csv").read_text().splitlines())
    assert [float(row["angle"]) for row in rows] == [60, 90]
