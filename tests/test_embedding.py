"""notchbench as a guest in other people's programs and machines. Each test is a new process."""

import os
import re
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import pytest

from notchbench.cli.app import COMMANDS

ROOT = Path(__file__).resolve().parents[1]

# kf = 3.497336 is from an independent p-version solver (NGSolve).
PRELUDE = """
def work():
    from notchbench.studies.case import Case
    from notchbench.studies.solving import solve

    case = Case(width=20, depth=3, angle=90, root_radius=0.2, control_radius=0.090721)
    solution = solve(case)
    assert abs(solution.volumes[0].kf / 3.497336 - 1) < 1e-6, solution
    return solution
"""


@pytest.fixture
def python(tmp_path):
    def run(*arguments, **environment):
        return subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            env=os.environ | environment,
            capture_output=True,
            text=True,
            timeout=600,
        )

    return run


@pytest.fixture
def silent_script(python, tmp_path):
    """Runs a script that has no `__main__` guard, and demands that it ends without a word."""

    def run(source, **environment):
        (tmp_path / "script.py").write_text(PRELUDE + dedent(source), "utf-8")
        done = python("script.py", **environment)
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")

    return run


@pytest.fixture
def broken_gmsh(tmp_path):
    """An environment in which the dynamic loader finds no usable libGLU."""
    if sys.platform != "linux":
        pytest.skip("only Linux lacks Gmsh's libraries")
    (tmp_path / "libGLU.so.1").touch()
    return {"LD_LIBRARY_PATH": str(tmp_path)}


def test_worker_threads_solve_at_once(silent_script):
    silent_script("""
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(3) as pool:
            first, *others = pool.map(lambda _: work(), range(3))
        assert others == [first, first]
    """)


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
def test_ctrl_c_and_a_broken_pipe_still_raise(silent_script):
    silent_script("""
        import os, signal
        import pytest

        work()
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        reader, writer = os.pipe()
        os.close(reader)
        with pytest.raises(BrokenPipeError):
            os.write(writer, b"anyone there?")
    """)


def test_hosts_gmsh_model_and_options_are_left_alone(silent_script):
    silent_script("""
        import pathlib
        import gmsh

        alone = work()
        assert not gmsh.isInitialized()

        gmsh.initialize()
        options = {"General.Terminal": 0, "Mesh.ElementOrder": 2, "Mesh.RecombineAll": 1,
                   "Mesh.MeshSizeMin": 0.2, "Mesh.MeshSizeFactor": 3, "Mesh.Algorithm": 8}
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("mine")
        gmsh.model.occ.addDisk(0, 0, 0, 5, 4)
        gmsh.model.occ.synchronize()
        gmsh.model.add("my other")
        gmsh.model.setCurrent("mine")

        def state():
            gmsh.write("options.opt")
            lines = pathlib.Path("options.opt").read_text().splitlines()
            settings = {line for line in lines if "read-only" not in line}
            nodes = gmsh.model.mesh.getNodes()[1].tolist()
            return settings, gmsh.model.list(), gmsh.model.getCurrent(), nodes

        gmsh.model.mesh.generate(2)
        before = state()
        assert work() == alone
        after = state()
        assert after[0] == before[0], after[0] ^ before[0]
        assert after == before

        gmsh.model.mesh.clear()
        gmsh.model.mesh.generate(2)
        assert state()[1:] == before[1:]
    """)


@pytest.mark.parametrize(
    "command", [[], *([name] for names in COMMANDS.values() for name in names)], ids=str
)
def test_help_loads_no_heavy_library(python, command):
    done = python("-X", "importtime", "-m", "notchbench.cli", *command, "--help")
    assert done.returncode == 0
    loaded = set(re.findall(r"\| +(\w+)", done.stderr))
    assert "typer" in loaded
    assert not loaded & {"gmsh", "scipy", "matplotlib"}


def test_without_gmsh_solve_names_what_to_install(python, broken_gmsh):
    flags = "--width 20 --depth 3 --angle 90 --control-radius 0.1"
    done = python("-m", "notchbench.cli", "solve", *flags.split(), **broken_gmsh)
    assert (done.returncode, done.stdout) == (1, "")
    assert "Traceback" not in done.stderr
    setup = (ROOT / "scripts" / "setup.sh").read_text("utf-8")
    debian, fedora = re.findall(r'"((?:libglu1-mesa|mesa-libGLU) [^"]*)"', setup)
    assert set(f"{debian} {fedora}".split()) <= set(re.findall(r"[\w-]+", done.stderr))
