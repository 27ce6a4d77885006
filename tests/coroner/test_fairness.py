import threading

from coroner.fairness import FairLock
from tests.support.crashing import wait_until


def test_a_writer_that_comes_straight_back_goes_behind_those_who_waited():
    lock, order = FairLock(), []

    def write(name):
        assert lock.acquire(60)
        order.append(name)
        lock.release()

    assert lock.acquire(60)
    threads = [threading.Thread(target=write, args=(name,)) for name in ("first", "second")]
    for waiting, thread in enumerate(threads, 2):
        thread.start()
        wait_until(lambda waiting=waiting: len(lock._queue) == waiting)
    lock.release()
    write("import")
    assert order == ["first", "second", "import"]


def test_one_who_gives_up_waiting_holds_up_nobody():
    lock = FairLock()
    assert lock.acquire(0)
    assert not lock.acquire(0)
    lock.release()
    assert lock.acquire(0)
