import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from grader.classroom.run.pool import Pool, WorkerLostError
from grader.classroom.run.stream import stream
from grader.model.errors import UserError
from grader.sandbox import protection
from tests.grader.classroom.run import tasks
from tests.grader.classroom.run.processes import alive, all_end, until

pytestmark = pytest.mark.slow


def test_a_worker_is_another_process_and_serves_again():
    with Pool(3) as pool:
        first = pool.submit(os.getpid).result()
        assert pool.submit(os.getpid).result() == first != os.getpid()
        worker = psutil.Process(first)
    assert not alive(worker)


def test_errors_come_back_and_noise_does_no_harm():
    with Pool(1) as pool:
        assert pool.submit(tasks.chatter).result() == ""
        with pytest.raises(UserError) as raised:
            pool.submit(tasks.refuse).result()
        assert raised.value.text.fr == "non"
        with pytest.raises(RuntimeError, match="ZeroDivisionError"):
            pool.submit(divmod, 1, 0).result()


def test_a_worker_that_dies_is_replaced_and_loses_no_other_task(tmp_path):
    with Pool(2) as pool:
        once, always = pool.submit(tasks.die_once, tmp_path / "flag"), pool.submit(os._exit, 7)
        others = [pool.submit(abs, -number) for number in range(6)]
        assert once.result() == "second time"
        assert [future.result() for future in others] == list(range(6))
        with pytest.raises(WorkerLostError, match="7"):
            always.result()


def test_a_hang_of_ours_ends():
    with Pool(1, patience=0.3) as pool, pytest.raises(WorkerLostError):
        pool.submit(time.sleep, 60).result()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
def test_a_forked_worker_keeps_our_modules_but_not_our_files_or_working_folder(tmp_path):
    (tmp_path / "colorsys.py").write_text("raise SystemExit('a copy was imported')")
    script = """
import os, sys, this
from grader.classroom.run.pool import Pool
with open("kept", "w") as kept, Pool(2, 30, forked=lambda: __import__("wave")) as pool:
    ask = lambda code: pool.submit(eval, code, {}).result()
    assert ask("{'this', 'wave'} <= {*__import__('sys').modules}") and ask("__import__('colorsys').ONE_THIRD")
    opened = ask("[__import__('os').path.realpath(f'/proc/self/fd/{n}') for n in range(99)]")
    assert os.path.realpath("kept") not in opened and ask("__import__('os').getsid(0)") != os.getsid(0)
    for _ in "12":  # whichever worker it falls to, the first must not wait for its clone
        assert "-9" not in str(pool.submit(sys.exit, 3).exception())
    assert ", 7]" in str(pool.submit(os._exit, 7).exception()) and ask("1 + 1") == 2
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)


@pytest.mark.skipif(not protection().full, reason="needs the fork server")
@pytest.mark.parametrize("ending", ["pool.shutdown()", "os.kill(os.getpid(), 9)"])
def test_each_clone_has_a_confined_server_and_a_folder_of_its_own_and_leaves_neither(tmp_path, ending):
    script = f"""
import json, os, pathlib, sys
from grader.classroom.run import pool, worker
from tests.grader.classroom.run import tasks
pool = pool.Pool(2, forked=worker.sandbox)
calls = [pool.submit(tasks.meet_then_run_a_child, pathlib.Path(sys.argv[1])) for _ in "12"]
print(json.dumps([call.result() for call in calls]), flush=True)
input()
{ending}
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, tmp_path], cwd=Path(__file__).parents[4], **pipes) as run:
        workers, servers, folders, answers = zip(*json.loads(run.stdout.readline()), strict=True)
        family = [psutil.Process(pid) for pid in {*workers, *servers}]
        assert psutil.Process(servers[0]).ppid() == servers[1] or psutil.Process(servers[1]).ppid() == servers[0]
        run.communicate(b"\n")
    assert (len(family), len(set(folders)), answers) == (4, 2, ({"x": "confined"},) * 2)
    all_end(family)
    until(lambda: not any(map(os.path.exists, folders)))


@pytest.mark.parametrize("fork", [None, "tuple"])
def test_nothing_outlives_a_killed_run(tmp_path, fork):
    flag = tmp_path / "pids"
    script = (
        "import pathlib, sys; from grader.classroom.run.pool import Pool; from tests.grader.classroom.run import tasks;"
        f"Pool(1, forked={fork}).submit(tasks.hang_with_a_child, pathlib.Path(sys.argv[1])).result()"
    )
    with subprocess.Popen([sys.executable, "-c", script, flag], cwd=Path(__file__).parents[4]) as run:
        until(flag.exists)
        family = [psutil.Process(int(pid)) for pid in flag.read_text().split()]
        run.kill()
    all_end(family)


def test_a_stream_keeps_few_tasks_under_way():
    sent, received = [], []
    with ThreadPoolExecutor(2) as threads:

        def submit(key):
            sent.append(key)
            return threads.submit(str.upper, key)

        for batch in stream("abcdefghijklmnop", submit, lambda: 3):
            received += [future.result() for _, future in batch]
            assert len(sent) - len(received) <= 3
    assert "".join(sorted(received)) == "ABCDEFGHIJKLMNOP"
