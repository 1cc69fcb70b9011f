"""The same notebooks through tpgrader, nbgrader and Otter: marking, and feedback for each student.

python -m benchmarks.peers [--copies 48] [--envs DIR] [--only tpgrader fixes nbgrader otter]

Each tool first marks one copy, untimed, to fill the caches of Python and Matplotlib. The exit code is 1 unless every
tool finds right exactly the answers that were made so.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path

from benchmarks.measuring import CORES, load, machine, progress, table
from benchmarks.peers import tools
from benchmarks.peers.notebooks import CLASSES, QUESTIONS, notebook, right_answers

Tool = Callable[[Path, Path], tools.Marked]
PEERS = {"nbgrader": ("nbgrader", tools.nbgrader), "otter": ("otter-grader", tools.otter)}
TITLES = {"fixes": "tpgrader, with fixes"}
METHODS = {
    "tpgrader": "`tpgrader grade --require-sandbox --no-fixes` into a new folder: a page per student and one for "
    "the class",
    "fixes": "the same without `--no-fixes`: it also searches for the change that makes each wrong answer right",
    "nbgrader": f"`autograde` then `generate_feedback` (a page per student), on {CORES} shares of the class at once, "
    "each with its own gradebook; not confined",
    "otter": f"`otter.api.grade_submission` on the zip from `otter generate`, in {CORES} processes at once, with a "
    "text summary per student and no PDF; no Docker, so not confined",
}


def set_up(name: str, environments: Path) -> tuple[str, Tool]:
    """The tool's version, and the tool."""
    if name not in PEERS:
        return version("tpgrader"), partial(tools.tpgrader, fixes=name == "fixes")
    package, mark = PEERS[name]
    environment = tools.Environment(environments / name, package)
    return environment.version, partial(mark, environment)


def write_class(folder: Path, count: int, demos: bool) -> dict[str, set[str]]:
    """Returns each copy's right answers."""
    folder.mkdir()
    for number in range(count):
        (folder / f"copie-{number:03}.ipynb").write_text(notebook(number, demos), encoding="utf-8")
    return {f"copie-{number:03}": right_answers(number, demos) for number in range(count)}


def disagreements(expected: dict[str, set[str]], found: dict[str, set[str]]) -> list[str]:
    return [f"{copy} has no mark or no feedback" for copy in expected if copy not in found] + [
        f"{copy}, {question}: {'right but refused' if question in right else 'wrong but accepted'}"
        for copy, right in expected.items()
        for question in sorted(right ^ found.get(copy, right))
    ]


def compare(chosen: dict[str, Tool], count: int, work: Path) -> tuple[list[list[str]], list[str]]:
    """The rows of the table, and the disagreements."""
    write_class(work / "first", 1, demos=True)
    for name, tool in chosen.items():
        tool(work / "first", work / f"first-{name}")
    rows, faults = [], []
    for title, demos in CLASSES.items():
        copies, marked = work / f"class-{demos}", {}
        expected = write_class(copies, count, demos)
        for name, tool in chosen.items():
            marked[name] = tool(copies, work / f"{name}-{demos}")
            progress(f"{title}, {name}: {marked[name].seconds:.1f} s")
            faults += [f"{name}, {title}: {line}" for line in disagreements(expected, marked[name].right)]
        for name, one in marked.items():
            ratio = f"{one.seconds / marked['tpgrader'].seconds:.1f}" if "tpgrader" in marked else ""
            right = f"{sum(map(len, one.right.values()))} of {count * len(QUESTIONS)}"
            rows.append(
                [
                    title,
                    TITLES.get(name, name),
                    f"{one.seconds:.2f} s",
                    f"{1000 * one.seconds / count:.0f} ms",
                    ratio,
                    right,
                ]
            )
    return rows, faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--copies", type=int, default=48)
    parser.add_argument("--envs", type=Path, metavar="DIR", help="keep the peers' environments there, and reuse them")
    parser.add_argument("--only", nargs="+", choices=list(METHODS), default=list(METHODS))
    options, before = parser.parse_args(), load()
    if options.copies < 1:
        parser.error("--copies must be at least 1")
    with tempfile.TemporaryDirectory() as temporary:
        ready = {name: set_up(name, (options.envs or Path(temporary)).resolve()) for name in options.only}
        rows, faults = compare({name: tool for name, (_, tool) in ready.items()}, options.copies, Path(temporary))
    headings = (f"{options.copies} copies", "Tool", "Wall time", "Per copy", "Ratio to tpgrader", "Right answers")
    methods = "\n".join(
        f"- {TITLES.get(name, name)} ({number}): {METHODS[name]}." for name, (number, _) in ready.items()
    )
    print(table(headings, rows), methods, machine(before), sep="\n\n")
    if faults:
        sys.exit("\n".join(["These times do not compare, as the verdicts differ:", *faults]))
    print("Every tool found right exactly the answers that were made so.")


if __name__ == "__main__":
    main()
