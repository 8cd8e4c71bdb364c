"""The set-up behind ./run, against stand-ins for the package managers."""

import os
import subprocess
from pathlib import Path

import pytest

SETUP = Path(__file__).resolve().parents[1] / "scripts" / "setup.sh"
pytestmark = pytest.mark.skipif(os.name != "posix", reason="./run is a shell script")


def install_libraries(root, manager, user):
    """Run the step on a machine where Gmsh loads only after `manager` has installed something."""
    programs = {
        "bin/id": f"echo {user}",
        f"bin/{manager}": f'[ "$1" = update ] || echo "$@" >"{root}/installed"; echo chatter',
        ".venv/bin/python": f'[ -e "{root}/installed" ]',
    }
    for name, body in programs.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"#!/bin/sh\n{body}\n")
        (root / name).chmod(0o755)
    return subprocess.run(
        ["/bin/sh", "-euc", f'. "{SETUP}"; install_gmsh_libraries'],
        env={"PATH": str(root / "bin"), "root": str(root)},
        capture_output=True,
        text=True,
    )


managers = pytest.mark.parametrize(
    ("manager", "package"), [("apt-get", "libglu1-mesa"), ("dnf", "mesa-libGLU")]
)


@managers
def test_root_gets_the_libraries_and_a_clean_output(tmp_path, manager, package):
    done = install_libraries(tmp_path, manager, user=0)
    assert (done.returncode, done.stdout) == (0, "")
    assert package in (tmp_path / "installed").read_text()


@managers
def test_other_users_get_the_line_to_run(tmp_path, manager, package):
    done = install_libraries(tmp_path, manager, user=1000)
    assert done.returncode == 1
    assert f"sudo {manager} install -y {package} " in done.stderr
    assert not (tmp_path / "installed").exists()
