"""A sweep as its own process: stopped in mid-run, resumed, and started from a bare script."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

psutil = pytest.importorskip("psutil")

SETTINGS = """
width = 2
depth = [0.2, 0.25, 0.3, 0.35, 0.4, 0.45]
angle = [60, 90]
root_radius = [0.05, 0.1]
load = "torsion"
control_radius = [0.02, 0.04]
"""


def start(file, out):
    command = [sys.executable, "-m", "notchbench.cli", "sweep", file, "--out", out, "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*command, "--workers", "2"], start_new_session=True, **pipes)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    (folder / "sweep.toml").write_text(SETTINGS)
    start(folder / "sweep.toml", folder / "out").communicate()
    return folder / "sweep.toml", (folder / "out" / "results.csv").read_text()


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
@pytest.mark.parametrize("how", ["ctrl-c", "kill"])
def test_stopped_sweep_leaves_no_worker_and_resumes_to_the_same_table(undisturbed, tmp_path, how):
    file, expected = undisturbed
    results, run = tmp_path / "results.csv", start(file, tmp_path)
    wait_until(lambda: results.exists() and results.read_text().count("\n") > 2)
    workers = psutil.Process(run.pid).children(recursive=True)
    if how == "kill":
        run.kill()
    else:
        os.killpg(run.pid, signal.SIGINT)  # a terminal signals the workers too
    _, errors = run.communicate(timeout=60)
    wait_until(lambda: not any(map(alive, workers)))
    if how == "ctrl-c":
        assert run.returncode == 130
        assert "the same command resumes" in errors
        assert "Traceback" not in errors

    summary = json.loads(start(file, tmp_path).communicate()[0])
    assert 0 < summary["resumed"] < summary["rows"] == 48
    assert results.read_text() == expected


def test_script_needs_no_main_guard_and_may_use_a_thread(tmp_path):
    (tmp_path / "script.py").write_text(
        "from concurrent.futures import ThreadPoolExecutor\n"
        "from notchbench.studies.sweeps.sweeping import sweep\n"
        "case = dict(width=2, depth=0.3, angle=[60, 90], root_radius=0.1)\n"
        "print(ThreadPoolExecutor().submit(sweep, case, 'out').result().rows)\n"
    )
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120
    )
    assert (done.stdout, done.stderr) == ("2\n", "")
