"""Every command and snippet of the manual runs, and every link in it leads somewhere."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^( *)```(\w*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(text):
    for indent, language, code in FENCE.findall(text):
        yield language, re.sub(f"^{indent}", "", code, flags=re.MULTILINE)


def as_script(text):
    """The page as one Python script, so that a snippet sees what earlier ones made."""
    steps = []
    for language, code in blocks(text):
        if language == "python":
            steps.append(code)
        elif language == "sh":
            for line in code.replace("\\\n", " ").splitlines():
                command = re.sub(r"^\./run (?!test\b)", "notchbench ", line)
                if command.startswith("notchbench"):
                    steps.append(f"__import__('subprocess').check_call({command!r}, shell=True)")
    return "\n".join(steps)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if as_script(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_commands_and_snippets_run(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "page.py").write_text(as_script(page.read_text("utf-8")), "utf-8")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, "page.py"],
        cwd=tmp_path,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
        timeout=1800,
    )
    assert done.returncode == 0, done.stderr


@each_page
def test_blocks_are_of_a_kind_that_is_checked(page):
    for language, code in blocks(page.read_text("utf-8")):
        assert language not in ("bash", "shell", "console", "py"), "fence it as sh, python or text"
        if language == "toml":
            assert tomllib.loads(code)


@each_page
def test_links_lead_to_files(page):
    prose = FENCE.sub("", page.read_text("utf-8"))
    targets = re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose)
    assert not [target for target in targets if not (page.parent / target).exists()]


def test_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert not [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme]


def test_only_our_commands_are_taken_from_a_page():
    page = "```sh\npip install .\n./run test\n./run solve \\\n--json\n```\n```text\nnotchbench\n```"
    expected = "__import__('subprocess').check_call('notchbench solve  --json', shell=True)"
    assert as_script(page) == expected
