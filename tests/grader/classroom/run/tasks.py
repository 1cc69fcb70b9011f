"""Calls for the pool's tests. Workers import this module."""

import os
import subprocess
import sys
import time

import psutil

from grader.model.errors import UserError
from grader.model.text import Text


def die_once(flag):
    if not flag.exists():
        flag.touch()
        os._exit(9)
    return "second time"


def refuse():
    raise UserError(Text("no", "non"))


def chatter():
    print("noise")
    return sys.stdin.read()


def hang_with_a_child(flag):
    """Deaf to interruptions, like a long computation in C."""
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
    flag.with_suffix(".tmp").write_text(f"{os.getpid()} {child.pid}")
    flag.with_suffix(".tmp").replace(flag)
    for _ in range(5):
        try:
            time.sleep(12)
        except KeyboardInterrupt:
            continue


def meet_then_run_a_child(folder):
    """Waits for another worker, so that each of two takes one call. Gives its pid, its child's folder and answer."""
    from grader.classroom.run import worker
    from grader.model.settings import Limits

    (folder / str(os.getpid())).touch()
    while len(os.listdir(folder)) < 2:
        time.sleep(0.01)
    with worker.sandbox().start(Limits()) as child:
        child.ask({"op": "exec", "code": "try: open('/etc/passwd')\nexcept OSError: x = 'confined'"})
        server = psutil.Process(child.process.pid).ppid()
        return os.getpid(), server, str(child.folder.parent), child.ask({"op": "get", "names": ["x"]})["values"]
