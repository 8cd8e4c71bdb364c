"""From a changed dimension to the new result on the page, against the solve itself.

Chromium times it, from the input event to the frame after the results are drawn. The same case
is then solved in this process. Both are wall times, and the median of the changes counts.
Run: python benchmarks/page.py
"""

import re
import shutil
import subprocess
import sys
import time
import tomllib
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median

from playwright.sync_api import Page, sync_playwright

from notchbench.studies import Case, Part, Weld, solve, solve_part, solve_weld

CHANGES = 15
COMMON = {"width": 20, "angle": 90, "young": 210000, "stress": 100, "control_radius": 0.090721}
CASES = {
    "the README's bar": {"specimen": "bar", "load": "tension", "root_radius": 0.2},
    "a sharp notch in a plate": {"specimen": "single-edge", "load": "bending", "root_radius": 0},
    "a bent shoulder": {"specimen": "shoulder", "load": "bending", "root_radius": 1},
}
WELD = {"joint": "cruciform", "thickness": 12, "attachment": 10, "stress": 100}
BRACKET = (Path(__file__).parents[1] / "web" / "examples" / "bracket.toml").read_text("utf-8")
FILLET = "[28, 16, 6]"
CHANGE = """([key, text]) => new Promise((resolve) => {
    const [input, start] = [document.getElementById(`key-${key}`), performance.now()];
    const drawn = () => requestAnimationFrame(() => resolve((performance.now() - start) / 1000));
    const watch = new MutationObserver(() => (watch.disconnect(), drawn()));
    watch.observe(document.getElementById("results"), { childList: true });
    input.value = text;
    input.dispatchEvent(new Event("input"));
})"""

# The key that is changed; and from a size, the text to type and the solve of the same.
Trial = tuple[str, Callable[[float], str], Callable[[float], object]]


def trials(page: Page) -> Iterator[tuple[str, Trial]]:
    """Each is set up on the page before it is given."""

    def start(tab: str, keys: dict[str, object]) -> None:
        page.click(f"nav >> text={tab}")
        for key, value in keys.items():
            (page.select_option if isinstance(value, str) else page.fill)(f"#key-{key}", str(value))

    for name, keys in CASES.items():
        start("Specimen", keys := keys | COMMON)
        yield name, ("depth", str, lambda size, keys=keys: solve(Case(depth=size, **keys)))
    start("Weld", WELD)
    yield "a cruciform joint", ("leg", str, lambda size: solve_weld(Weld(leg=size, **WELD)))
    start("Part", {})
    page.wait_for_selector("#sketch [data-side]", state="attached")
    shape = page.input_value("#key-shape")

    def solve_bracket(size: float) -> object:
        return solve_part(Part(**tomllib.loads(BRACKET.replace(FILLET, f"[28, 16, {size}]"))))

    yield "a bracket", ("shape", lambda r: shape.replace(FILLET, f"[28, 16, {r}]"), solve_bracket)


def times(page: Page, trial: Trial) -> tuple[float, float]:
    key, typed, solved = trial
    page.wait_for_selector("#output[data-state=solved]")
    bare, shown = [], []
    for change in range(CHANGES):
        size = 3.01 + change / 100
        shown.append(page.evaluate(CHANGE, [key, typed(size)]))
        time.sleep(0.2)  # for the browser to fall idle
        start = time.perf_counter()
        solved(size)
        bare.append(time.perf_counter() - start)
    return median(bare), median(shown)


def main() -> None:
    command = [sys.executable, "-P", "-m", "notchbench.cli", "serve", "--port", "0"]
    server = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    try:
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1400, "height": 900})
            page.goto(re.search(r"http\S+", server.stdout.readline())[0])
            print(f"{'case':26} {'solve':>7} {'page':>7}  ratio")
            for name, trial in trials(page):
                bare, shown = times(page, trial)
                print(f"{name:26} {bare:6.3f}s {shown:6.3f}s {shown / bare:6.2f}", flush=True)
    finally:
        server.terminate()
        server.wait()


if __name__ == "__main__":
    main()
