"""`sn`, `calibrate` and `predict` as a user types them."""

import csv
import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from notchbench.cli.app import build_app
from notchbench.report.charts import draw_chart
from notchbench.studies.fatigue.sn_curves import sn

EXAMPLES = Path(__file__).parents[2] / "examples"
BAR = "--diameter 20 --depth 3 --angle 90 --method benedetti2020"
CALIBRATE = f"calibrate {BAR} --root-radius 0.12 --poisson 0.33"
NAMES = ("=SUM(A1)", r"<b>[red]$\frac{$</b>")


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Path("tests.csv").open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(["Series", "Amplitude", "Cycles", "Result"])
        for name, sheet in zip(NAMES, ("plain", "notched"), strict=True):
            rows = (EXAMPLES / f"synthetic-{sheet}.csv").read_text().splitlines()[3:]
            writer.writerows([name, *row.split(",")] for row in rows)
    return lambda line: CliRunner().invoke(build_app(), line.split())


def test_the_appendix_from_end_to_end(run):
    found = json.loads(
        run(f"{CALIBRATE} --plain 159,5.23 --notched 38.2,2.19 --out m --json").stdout
    )
    assert found["control_radius"] == pytest.approx(0.05966, rel=0.005)
    assert (
        set(found["monte_carlo"]) == set(found["closed_form"]) == {"mean", "deviation", "skewness"}
    )
    blunt = json.loads(run(f"predict {BAR} --root-radius 1 --material m --json").stdout)
    assert blunt["case"]["poisson"] == 0.33
    for route in ("monte_carlo", "closed_form"):
        assert blunt[route]["mean"] == pytest.approx(63.5, rel=0.01)
        assert blunt[route]["deviation"] == pytest.approx(2.23, rel=0.03)


def test_observed_stress_gives_the_flatter_curve_of_a_regression(run):
    life, stress = (
        json.loads(run(f"sn tests.csv --json {flag}").stdout)["curves"][0]
        for flag in ("", "--observed stress")
    )
    assert stress["strength"] > life["strength"]


def test_series_names_stay_text(run):
    shown = run("sn tests.csv --out curves.csv --plot curves.png").stdout
    assert all(name in shown for name in NAMES)
    assert Path("curves.csv").read_text().splitlines()[1].startswith("'=SUM(A1),")
    assert [c["name"] for c in json.loads(run("sn tests.csv --json").stdout)["curves"]] == [*NAMES]
    legend = draw_chart(sn("tests.csv").chart()).legends[0].get_texts()
    assert [(text.get_text(), text.get_parse_math()) for text in legend] == [
        (n, False) for n in NAMES
    ]


def test_from_one_sheet_to_predicted_curves(run):
    sheets = "--plain tests.csv --notched tests.csv"
    assert "choose one with --plain-series" in run(f"{CALIBRATE} {sheets}").stderr
    chosen = f"--plain-series {NAMES[0]} --notched-series {NAMES[1]}"
    assert "Against life" in run(f"{CALIBRATE} {sheets} {chosen} --out m --plot r.svg").stdout
    shares = "--probability 1% --probability 0.5"
    assert (
        "1 %"
        in run(f"predict {BAR} --root-radius 1 --material m {shares} --out c --plot c.pdf").stdout
    )
    *_, rare, median = csv.DictReader(Path("c").read_text().splitlines())
    # The sheets are drawn from the appendix's tests.
    assert float(median["monte_carlo"]) == pytest.approx(63.5, rel=0.02)
    assert float(rare["monte_carlo"]) == pytest.approx(63.5 - 2.326 * 2.23, rel=0.02)


def test_a_case_file_may_hold_the_commands_own_keys(run):
    Path("case.toml").write_text(
        'plain = [159, 5.23]\nnotched = "0.0382 ± 0.00219 GPa"\nlife = 3e7\n', "utf-8"
    )
    found = json.loads(run(f"{CALIBRATE} case.toml --json").stdout)
    assert (found["life"], found["kf"]) == pytest.approx((3e7, 159 / 38.2))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("sn missing.csv", "cannot read"),
        ("sn tests.csv --out tests.csv --force", "already read"),
        ("sn tests.csv --plot curves.gif", "png, svg, pdf"),
        ("sn tests.csv --stress-is ranges", "Did you mean 'range'"),
        (f"{CALIBRATE} --plain 159,5.23", "needs --notched"),
        (f"{CALIBRATE} --plain 159 --notched 38,2", "MEAN,SD"),
        (f"{CALIBRATE} --plain 159,5,23 --notched 38,2", "decimal points"),
        (f"{CALIBRATE} --plain 159,5 --notched 38,2 --out tests.csv", "--force"),
        (f"predict {BAR}", "needs --material"),
        (f"predict {BAR} --material tests.csv", "not valid JSON"),
    ],
)
def test_bad_input_gets_one_message(run, line, message):
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
