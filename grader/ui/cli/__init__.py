"""The `tpgrader` command."""

import gc
import sys

__all__ = ["main"]


def main() -> None:
    gc.set_threshold(50_000)  # loading modules and reading copies make many objects, and next to no garbage
    from grader.ui.cli import head_start

    head_start.take(sys.argv[1:])
    from grader.ui.cli import app

    app.main()
