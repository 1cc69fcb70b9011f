import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import psutil
import pytest

from grader.model.errors import UserError
from grader.model.settings import Limits
from grader.sandbox import Sandbox, SandboxError, Stopped, guards, launch, protection

CALL_BACK = """
import sys
call_back = sys._getframe(1).f_locals['self']._call_back
"""


def execute(child, code, **options):
    return child.ask({"op": "exec", "code": code}, **options)["error"]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_calls_back_carry_big_arrays_and_may_ask_in_turn(either):
    with either.start(Limits()) as child:

        def on_call(array):
            return array * child.ask({"op": "get", "names": ["factor"]})["values"]["factor"]

        code = CALL_BACK + "import numpy; factor = 3; x = call_back(numpy.ones((500, 400)))"
        assert execute(child, code, on_call=on_call) is None
        assert np.array_equal(child.ask({"op": "get", "names": ["x"]})["values"]["x"], np.full((500, 400), 3.0))


def test_an_error_in_on_call_closes_the_child(native):
    child = native.start(Limits())
    with pytest.raises(ZeroDivisionError):
        execute(child, CALL_BACK + "call_back(0)", on_call=lambda n: 1 / n)
    assert gone(child.process.pid)


def test_our_time_in_endless_calls_back_is_charged(native):
    calls = []

    def on_call(_):
        calls.append(time.thread_time())
        while time.thread_time() < calls[-1] + 0.01:
            pass

    with native.start(Limits()) as child:
        execute(child, CALL_BACK)
        assert execute(child, "for _ in range(99): call_back(0)", cpu=0.1, on_call=on_call)["type"] == "Overtime"
    assert len(calls) <= 11


def test_children_are_independent_and_repeatable(either):
    code = "import random, numpy.random as r; x = hash('a'), random.random(), r.rand(), r.default_rng().random()"
    with either.start(Limits()) as first, either.start(Limits()) as second:
        for child in (first, second):
            execute(child, code)
        seen = first.ask({"op": "get", "names": ["x"]})
        first.close()
        assert len(seen["values"]["x"]) == 4 and second.ask({"op": "get", "names": ["x"]}) == seen


def test_only_known_modules_are_preloaded(fresh, run):
    code = "import sys; x = [name in sys.modules for name in ('scipy.constants', 'this')]"
    assert run(fresh(), code, preload=["scipy.constants.codata", "this"]) == [True, False]


def test_a_dead_server_is_our_failure_and_is_replaced(fresh, run):
    sandbox = fresh()
    child = sandbox.start(Limits())
    sandbox._source.process.kill()
    wait_until(lambda: gone(child.process.pid))
    with pytest.raises(SandboxError):
        execute(child, "x = 1")
    assert run(sandbox, "x = 2") == 2


def test_a_kill_from_outside_is_not_the_students_doing(full):
    with full.start(Limits()) as child, pytest.raises(SandboxError):
        os.kill(child.process.pid, signal.SIGKILL)
        execute(child, "x = 1")


@pytest.mark.parametrize("in_force", [guards.FULL, guards.PORTABLE], ids=["full", "portable"])
def test_a_server_that_cannot_start_says_why(monkeypatch, fresh, in_force):
    monkeypatch.setattr(launch, "libraries", list)
    with pytest.raises(SandboxError, match="numpy"):
        fresh(in_force).start(Limits())


def test_no_temporary_folder_is_our_failure(monkeypatch, tmp_path, run):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    with Sandbox() as sandbox:
        with pytest.raises(SandboxError):
            sandbox.start(Limits())
        (tmp_path / "missing").mkdir()
        assert run(sandbox, "x = 1") == 1
    assert not list((tmp_path / "missing").iterdir())


@pytest.mark.parametrize("mode", ["", "portable"])
def test_nothing_outlives_a_killed_grader(tmp_path, mode):
    script = """
from grader.model.settings import Limits
from grader.sandbox import Sandbox
child = Sandbox().start(Limits(cpu_seconds=100))
child.ask({"op": "exec", "code": "open('started', 'w').close()\\nwhile True: pass"})
"""
    environment = {**os.environ, "TPGRADER_SANDBOX": mode, "TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", script], env=environment) as grader:
        try:
            wait_until(lambda: list(tmp_path.glob("*/*/started")))
            descendants = psutil.Process(grader.pid).children(recursive=True)
        finally:
            grader.kill()
    assert len(descendants) == 2
    wait_until(lambda: all(gone(process.pid) for process in descendants))
    assert not list(tmp_path.iterdir())


def test_closing_ends_every_process(fresh):
    sandbox = fresh()
    child, server, root = sandbox.start(Limits()), sandbox._source.process.pid, sandbox._root
    sandbox.close()
    assert gone(child.process.pid) and gone(server) and not Path(root).exists()


def test_works_in_a_daemonic_spawned_worker():
    script = """
from grader.model.settings import Limits
from grader.sandbox import Sandbox
with Sandbox() as sandbox:
    assert sandbox.start(Limits()).ask({"op": "exec", "code": "1 / 0"})["error"]["type"] == "ZeroDivisionError"
"""
    worker = multiprocessing.get_context("spawn").Process(target=exec, args=(script, {}), daemon=True)
    worker.start()
    worker.join()
    assert worker.exitcode == 0


def test_the_portable_mode_says_so_and_can_be_refused(monkeypatch):
    monkeypatch.setenv("TPGRADER_SANDBOX", "portable")
    assert not protection().full and "portable" in protection().line.fr
    with pytest.raises(UserError):
        Sandbox(require_full=True)


def test_a_missing_libseccomp_is_named(full, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyseccomp", None)
    monkeypatch.setattr(guards, "_has_seccomp", guards._has_seccomp.__wrapped__)
    assert not protection().full and "libseccomp" in protection().line.en


def test_a_closed_pipe_is_not_taken_for_a_kill(full, run):
    with pytest.raises(Stopped, match="protocol"):
        run(full, "import os, time; os.close(3); time.sleep(600)")


def test_work_goes_on_meanwhile_with_a_child_of_its_own(either):
    def pids():
        with either.start(Limits()) as child:
            meeting.wait(60)
            assert execute(child, "x = 1") is None
            return child.process.pid

    meeting = threading.Barrier(2)  # neither gets past it unless both children are open at once
    with either.one_copy(), either.meanwhile(pids) as other:
        assert pids() != other()
