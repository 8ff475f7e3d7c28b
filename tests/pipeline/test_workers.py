import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count, islice

import pytest

from beamwright.pipeline.workers import Workers


def test_the_map_is_lazy_and_ordered_and_runs_elsewhere_on_one_thread():
    with Workers(2) as workers:
        assert list(islice(workers.map(abs, count(0, -1)), 40)) == list(range(40))
        pid, threads = workers.map(eval, ["__import__('os').getpid()", "__import__('os').environ['OMP_NUM_THREADS']"])
    assert pid != os.getpid()
    assert threads == "1"


@pytest.mark.parametrize(("cores", "share"), [(1, "1"), (2, "1"), (9, "4")])
def test_the_typesetters_of_all_workers_together_have_a_thread_for_each_core(monkeypatch, cores, share):
    monkeypatch.delenv("RAYON_NUM_THREADS", raising=False)
    monkeypatch.setattr("beamwright.pipeline.workers.cores", lambda: cores)
    with Workers(2) as workers:
        assert list(workers.map(os.getenv, ["RAYON_NUM_THREADS"])) == [share]
    assert "RAYON_NUM_THREADS" not in os.environ


def test_an_item_that_kills_its_worker_is_the_only_one_lost():
    items = ["1", "2", "__import__('os')._exit(1)", "4", "5"]
    with Workers(2) as workers:
        assert list(workers.map(eval, items, lambda item, error: "lost")) == [1, 2, "lost", 4, 5]


def test_the_callers_executor_is_left_running():
    with ThreadPoolExecutor(2) as executor:
        with Workers(1, executor) as workers:
            assert list(workers.map(abs, [-1, -2])) == [1, 2]
        assert executor.submit(abs, -3).result() == 3


def script(tmp_path, body):
    file = tmp_path / "script.py"
    file.write_text(f"from beamwright.pipeline.workers import Workers\n{body}")
    return [sys.executable, str(file)]


def test_a_script_needs_no_main_guard(tmp_path):
    line = script(tmp_path, "print('once')\nwith Workers(2) as w: print(list(w.map(abs, [-1, -2])))")
    run = subprocess.run(line, capture_output=True, text=True, timeout=60)
    assert (run.stdout, run.stderr) == ("once\n[1, 2]\n", "")


@pytest.mark.skipif(sys.platform == "win32", reason="signals")
@pytest.mark.parametrize("stop", ["Ctrl-C", "kill"])
def test_workers_end_with_their_parent(tmp_path, stop):
    body = """
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    with Workers(2) as w: list(w.map(exec, ["import os, time; os.write(1, b'busy'); time.sleep(120)"] * 9))
except KeyboardInterrupt:
    print("stopped")
"""
    with subprocess.Popen(
        script(tmp_path, body), stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True, bufsize=0
    ) as process:
        assert process.stdout.read(4) + process.stdout.read(4) == b"busybusy"
        if stop == "kill":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGINT)
        output, errors = process.communicate(timeout=60)  # which waits for the workers, since they hold the pipes
    assert b"Traceback" not in errors
    assert output == (b"" if stop == "kill" else b"stopped\n")
