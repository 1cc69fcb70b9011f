import os
import signal
import threading

import pytest

from grader.model.settings import Limits
from grader.sandbox import SandboxError, Stopped, scratch, speed, wire
from grader.sandbox import child as watch
from grader.sandbox.guards import FULL, PORTABLE
from grader.sandbox.guest import OUT_OF_MEMORY

STUBBORN = """
import time
def spin():
    while time.process_time() < end: pass
end = time.process_time() + {seconds}
while time.process_time() < end:
    try: spin()
    except BaseException: pass
x = 'done'
"""
NAP = "import threading; threading.Event().wait({seconds}); x = 'done'"


def execute(child, code, cpu=None):
    return child.ask({"op": "exec", "code": code}, cpu)["error"]


@pytest.fixture
def reason(run):
    def reason(*args, **options):
        with pytest.raises(Stopped) as caught:
            run(*args, **options)
        assert caught.value.text.en and caught.value.text.fr
        return caught.value.reason

    return reason


def test_an_endless_loop_is_interrupted_and_the_child_lives_on(either):
    with either.start(Limits()) as child:
        assert execute(child, "n = 0\nwhile True: n += 1", cpu=0.05)["type"] == "Overtime"
        assert child.ask({"op": "get", "names": ["n"]})["values"]["n"] > 0


@pytest.mark.parametrize("code", [STUBBORN.format(seconds=30), "x = sum(range(10**10))"], ids=["caught", "compiled"])
def test_a_loop_that_ignores_the_interruption_is_killed(either, reason, monkeypatch, code):
    monkeypatch.setattr(watch, "GRACE", 0.1)
    assert reason(either, code, cpu=0.05) == "cpu"


def test_without_the_outside_watch_it_would_run_on(full, run, monkeypatch):
    monkeypatch.setattr(watch, "GRACE", 60)
    assert run(full, STUBBORN.format(seconds=0.4), cpu=0.05) == "done"


def test_a_request_cannot_exceed_the_limit_nor_a_child_its_total(full):
    with full.start(Limits(cpu_seconds=0.05)) as child:
        assert execute(child, "while True: pass", cpu=60)["type"] == "Overtime"
        with pytest.raises(Stopped, match="cpu"):
            for _ in range(300):
                execute(child, "while True: pass")


def test_the_kernel_holds_the_cpu_limit_when_no_one_watches(full, reason, monkeypatch):
    monkeypatch.setattr(watch.Watched, "_look", lambda *args, **options: None)
    monkeypatch.setattr(speed, "slowness", lambda: 0.1)
    assert reason(full, STUBBORN.format(seconds=8), cpu_seconds=0.2) == "cpu"


@pytest.mark.parametrize("in_force", [FULL, PORTABLE], ids=["full", "portable"])
def test_a_sleeper_is_stopped(guarded, fresh, run, reason, monkeypatch, in_force):
    assert run(guarded(in_force), NAP.format(seconds=0.4)) == "done"
    monkeypatch.setattr(watch, "BLOCKED_SECONDS", 0.2)
    sandbox = fresh(in_force)
    with sandbox.start(Limits()) as child:
        threading.Event().wait(0.4)  # waiting for us is no sleep, and neither is computing
        assert execute(child, STUBBORN.format(seconds=0.4)) is None
        with pytest.raises(Stopped, match="wall"):
            execute(child, "import time; time.sleep(600)")


def test_a_slower_computer_gives_more_time_and_counts_the_same(either, monkeypatch):
    work = "import time\nend = time.process_time() + 0.2\nwhile time.process_time() < end: pass"
    with either.start(Limits()) as child:
        assert execute(child, work, cpu=0.1)["type"] == "Overtime"
    monkeypatch.setattr(speed, "slowness", lambda: 4.0)
    with either.start(Limits()) as child:
        assert execute(child, work, cpu=0.1) is None
        assert 0.05 <= child.spent() < 0.1


@pytest.mark.parametrize(("times", "expected"), [(0.2, 1), (3, 3), (500, 10)])
def test_the_slowness_ignores_runs_that_were_interrupted(monkeypatch, times, expected):
    runs = iter([*[1.0] * 4, *[times * speed._USUAL_SECONDS] * 3])
    monkeypatch.setattr(speed, "_sweep", lambda: next(runs))
    assert speed._measured.__wrapped__(0) == pytest.approx(expected)


def test_a_child_that_gets_no_time_is_not_a_sleeper(full, monkeypatch):
    monkeypatch.setattr(watch, "BLOCKED_SECONDS", 0.1)
    with full.start(Limits()) as child:
        os.kill(child.process.pid, signal.SIGSTOP)
        threading.Timer(0.6, os.kill, (child.process.pid, signal.SIGCONT)).start()
        assert execute(child, "x = 1", cpu=0.1) is None
        monkeypatch.setattr(watch, "PATIENCE", 0.2)
        os.kill(child.process.pid, signal.SIGSTOP)
        with pytest.raises(SandboxError):
            execute(child, "x = 1")


def test_only_the_memory_that_is_used_counts(either, run, reason):
    assert run(either, "import numpy; T = numpy.zeros((50_000, 1000)); T[:9] = 1; x = T.size", memory_mb=64) == 5e7
    assert run(either, "import numpy; x = numpy.zeros(500_000_000).nbytes") == 4e9
    assert reason(either, "import numpy; x = numpy.ones(12_000_000).sum()", memory_mb=64) == "memory"


def test_the_kernel_bounds_what_is_reserved(either, guarded, run):
    code = "import numpy; x = numpy.zeros(100_000_000).size"
    assert run(either, code, memory_mb=64) == "MemoryError"
    assert run(guarded(FULL - {"rlimits"}), code, memory_mb=64) == 1e8


def test_memory_is_watched_while_the_grader_looks_elsewhere(full):
    with full.start(Limits(memory_mb=32)) as child:
        child.process.send(wire.pickled(("ask", {"op": "exec", "code": "kept = b'x' * (150 << 20)"}, 5.0)))
        assert child.process.receive(60) == b""
        assert child.process.end(1) == OUT_OF_MEMORY


def test_memory_cannot_be_hidden_in_a_shared_mapping(guarded, run):
    code = "import mmap; x = len(mmap.mmap(-1, 4096))"
    assert [run(guarded(in_force), code) for in_force in (FULL, FULL - {"seccomp"})] == ["PermissionError", 4096]


def test_memory_that_fills_little_by_little(either, reason):
    code = "kept = []\nfor n in range(1_000_000): kept.append([n, n + 0.5])"
    assert reason(either, code, memory_mb=24) == "memory"


def test_one_file_may_fill_the_folder(either, run, reason):
    code = "import numpy; numpy.save('T', numpy.zeros({})); x = 'saved'"
    assert run(either, code.format(2_500_000)) == "saved"
    assert reason(either, code.format(2_500_000) + "\n" + NAP.format(seconds=60), file_mb=4) == "output"


def test_the_kernel_bounds_a_file_and_the_open_files(guarded, run, monkeypatch):
    monkeypatch.setattr(scratch, "overflows", lambda *args: False)
    big = "with open('big', 'wb') as stream: x = stream.write(bytes(6 << 20)) >> 20"
    many = "x = len([open('a', 'w') for _ in range(100)])"
    for in_force, expected in ((FULL, ["OSError"] * 2), (PORTABLE, ["OSError"] * 2), (FULL - {"rlimits"}, [6, 100])):
        assert [run(guarded(in_force), code, file_mb=1) for code in (big, many)] == expected


@pytest.mark.parametrize(("count", "size"), [(12, 1 << 19), (2500, 0)])
def test_the_folder_is_bounded(either, run, reason, monkeypatch, count, size):
    code = f"for n in range({count}):\n    with open(str(n), 'wb') as stream: stream.write(bytes({size}))\n"
    assert reason(either, code + NAP.format(seconds=60), file_mb=1) == "output"
    monkeypatch.setattr(scratch, "overflows", lambda *args: False)
    assert run(either, code + NAP.format(seconds=0.2), file_mb=1) == "done"


def test_a_very_deep_folder_is_removed(full, monkeypatch):
    monkeypatch.setattr(scratch, "overflows", lambda *args: False)
    with full.start(Limits()) as child:
        assert execute(child, "import os\nfor _ in range(1100): os.mkdir('deep'); os.chdir('deep')") is None
    assert not list(child.folder.iterdir())


def test_chatty_code_is_cut_short_and_goes_on(either):
    with either.start(Limits(output_kb=1)) as child:
        assert execute(child, "import numpy\nfor n in range(50_000): print('é', n, numpy.ones(99))") is None
        assert child.output.startswith("é 0 [1. 1.") and 1000 < len(child.output) <= 1024
        assert child._printed.stat().st_size == 1024


def test_a_flood_that_goes_round_print_is_bounded(either):
    code = "import os\ntry:\n    for _ in range(999): os.write(1, b'x' * 9999)\nfinally: " + NAP.format(seconds=60)
    with either.start(Limits(output_kb=1, file_mb=1)) as child, pytest.raises(Stopped, match="output"):
        execute(child, code)
    assert child.output == "x" * 1024


@pytest.mark.parametrize(
    ("code", "expected"), [("import os; os._exit(0)", "exit"), ("import ctypes; ctypes.string_at(0)", "signal")]
)
def test_a_death_is_explained_and_keeps_the_output(either, code, expected):
    with either.start(Limits()) as child:
        for _ in range(2):
            with pytest.raises(Stopped) as caught:
                execute(child, f"print('before', end=''); {code}")
            assert (caught.value.reason, child.output) == (expected, "before")


def test_endless_recursion(either, run):
    assert run(either, "def f(): f()\nf()") == "RecursionError"


def test_an_oversized_reply(full):
    with full.start(Limits()) as child:
        execute(child, "import numpy; a = b = c = d = numpy.zeros(2_500_000)")
        with pytest.raises(Stopped, match="output"):
            child.ask({"op": "get", "names": list("abcd")})
