"""Long work lets other threads run, and can be stopped."""

import multiprocessing
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import sepgrk


@pytest.mark.parametrize("job", [sepgrk.solve, sepgrk.explain, sepgrk.lint])
def test_each_limit_has_its_own_exception(hard, job):
    with pytest.raises(sepgrk.TimeLimitError):
        job(hard, timeout=0.05)
    with pytest.raises(sepgrk.MemoryLimitError):
        job(hard, max_memory=1)
    with pytest.raises(ValueError, match="timeout"):
        job(hard, timeout=-1)


def test_a_game_can_be_too_large():
    with pytest.raises(sepgrk.TooLargeError):
        sepgrk.Spec.parse("spec Wide env Int(0..200) a; sys boolean b; gar G b -> a > 0;").draw()


def test_a_timeout_counts_for_its_call_alone(project):
    solution = sepgrk.solve(sepgrk.Spec.read(project / "examples/python/tank.spectra"), timeout=1)
    with pytest.raises(sepgrk.TimeLimitError):
        solution.controller(timeout=0)
    time.sleep(1)
    assert solution.controller().step(level=3, stop=False)["pump"]


def test_other_threads_run_meanwhile(hard):
    with ThreadPoolExecutor() as pool:
        solving, turns = pool.submit(sepgrk.solve, hard, timeout=1), 0
        while not solving.done():
            time.sleep(0.001)
            turns += 1
    assert isinstance(solving.exception(), TimeoutError) and turns > 10


def test_ctrl_c_stops_the_work(hard):
    program = f"""
import signal, sepgrk
signal.signal(signal.SIGINT, signal.default_int_handler)
spec = sepgrk.Spec.parse({str(hard)!r})
try:
    print(flush=True)
    sepgrk.solve(spec, timeout=60)
except KeyboardInterrupt:
    print(sepgrk.solve(sepgrk.Spec.parse("1; 1; 1; 1; 1")))
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        time.sleep(0.3)
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=50)[0] == b"<Solution: realizable>\n"


def verdict(seed):
    return sepgrk.crosscheck(sepgrk.random_spec(seed, max_variables=2), timeout=60)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_can_solve():
    wanted = [verdict(seed) for seed in range(4)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map(verdict, range(4)) == wanted
