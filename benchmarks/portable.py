"""Classes in the portable mode, which Windows and macOS get, beside the same in the full one.

python -m benchmarks.portable [--size 48] [--repeats 3] [OPTIONS OF grade]

Without such options, it passes `--no-fixes`.
"""

import argparse
import itertools
import os
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.classes import distinct_copies
from benchmarks.measuring import TPGRADER, load, machine, progress, results, run, table
from benchmarks.peers.notebooks import CLASSES, notebook

AIM = 2.0


def measure(copies: Path, size: int, mode: str, options: list[str]) -> tuple[float, object]:
    """The wall time, and the results."""
    with tempfile.TemporaryDirectory() as out:
        environment, full = {**os.environ, "TPGRADER_SANDBOX": mode}, [] if mode else ["--require-sandbox"]
        seconds = run(TPGRADER, "grade", "conduction", copies, "-o", out, *full, *options, env=environment)
        return seconds, results(Path(out), size)


def compare(files: list[tuple[str, bytes]], repeats: int, options: list[str]) -> list[float]:
    """The median wall time in the full mode, then in the portable one."""
    runs: dict[str, list[tuple[float, object]]] = {"": [], "portable": []}
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files:
            Path(folder, name).write_bytes(data)
        for _, mode in itertools.product(range(repeats), runs):  # in turn, so that both meet the same load
            runs[mode].append(measure(Path(folder), len(files), mode, options))
            progress(f"{mode or 'full'}: {runs[mode][-1][0]:.1f} s")
    if runs[""][0][1] != runs["portable"][0][1]:
        sys.exit("The two modes gave different results.")
    return [median(seconds for seconds, _ in made) for made in runs.values()]


def _notebooks(size: int, demos: bool) -> list[tuple[str, bytes]]:
    return [(f"copie-{number:03}.ipynb", notebook(number, demos).encode()) for number in range(size)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--size", type=int, default=48)
    parser.add_argument("--repeats", type=int, default=3, help="runs behind each median")
    (options, passed_on), before = parser.parse_known_args(), load()
    classes = {
        "generated": list(itertools.islice(distinct_copies(), options.size)),
        **{title: _notebooks(options.size, demos) for title, demos in CLASSES.items()},
    }
    rows = []
    for title, files in classes.items():
        full, portable = compare(files, options.repeats, passed_on or ["--no-fixes"])
        rows.append((title, f"{full:.1f} s", f"{portable:.1f} s", f"{portable / full:.2f}", f"at most {AIM:g}"))
    print(table((f"{options.size} copies", "Full", "Portable", "Ratio", "Aim"), rows), machine(before), sep="\n\n")


if __name__ == "__main__":
    main()
