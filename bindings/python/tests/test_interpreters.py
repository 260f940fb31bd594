"""What differs between Python's versions. tools/interpreters-check runs this on several."""

import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from dyncluster import ClosedError, Engine


def test_calls_do_not_use_up_references_to_none() -> None:
    calls = 2000
    before = sys.getrefcount(None)
    for _ in range(calls):
        engine = Engine("k-center", dimension=1, k=1)
        engine.set_progress(None)
        engine.close()
        engine.close()
    assert sys.getrefcount(None) > before - calls // 2


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="Python has a GIL")
def test_importing_leaves_the_gil_off() -> None:
    program = "import sys, dyncluster; sys.exit(sys._is_gil_enabled())"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0


def test_threads_update_an_engine_while_one_closes_it() -> None:
    threads, each = 4, 50

    def insert(engine: Engine, first: int) -> None:
        for point in range(first, first + each):
            engine.insert(point, [point])

    def read_until_closed(engine: Engine) -> None:
        with suppress(ClosedError):
            while True:
                assert engine.stats().points == threads * each

    with ThreadPoolExecutor(threads) as pool:
        for _ in range(10):
            engine = Engine("k-center", dimension=1, k=3)
            list(pool.map(insert, [engine] * threads, range(0, threads * each, each)))
            readers = [pool.submit(read_until_closed, engine) for _ in range(threads)]
            assert engine.stats().steps == threads * each
            engine.close()
            for reader in readers:
                reader.result(timeout=60)


def test_threads_take_views_while_one_updates_and_closes() -> None:
    def read_until_closed(engine: Engine) -> None:
        with suppress(ClosedError):
            while True:
                view = engine.view()
                _, positions, origins = view.centers()
                assert origins.tolist() == [f"p{positions[0, 0]:.0f}"]
                assert view.assign(positions).distances.tolist() == [0]

    with ThreadPoolExecutor(2) as pool:
        engine = Engine("k-center", dimension=1, k=1, sites="live")
        engine.insert("p0", 0)
        readers = [pool.submit(read_until_closed, engine) for _ in range(2)]
        with engine:
            for n in range(600):
                engine.update(delete=[f"p{n}"], insert=[f"p{n + 1}"], positions=[n + 1])
        for reader in readers:
            reader.result(timeout=60)
