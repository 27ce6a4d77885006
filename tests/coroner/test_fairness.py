import threading

import pytest

from coroner import fairness
from coroner.fairness import FairLock
from tests.support.crashing import wait_until


def test_a_writer_that_comes_straight_back_goes_behind_those_who_waited(monkeypatch):
    monkeypatch.setattr(fairness, "_WAITED_FOR_SECONDS", 0)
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
    lock.release()


def test_long_work_waits_for_a_page_but_the_writer_and_the_page_do_not(monkeypatch):
    for name in ("_LONG_FROM_CPU_SECONDS", "_WAITED_FOR_SECONDS", "_LONGEST_PAUSE"):
        monkeypatch.setattr(fairness, name, 60)
    monkeypatch.setattr(fairness, "_TURN_SECONDS", 0.01)
    lock, has_paused, order = FairLock(), threading.Event(), []
    wait_for = fairness._last_page_done.wait_for
    monkeypatch.setattr(fairness._last_page_done, "wait_for", lambda *given: has_paused.set() or wait_for(*given))

    def work():
        assert lock.acquire(60)
        is_writing.set()
        page_began.wait(60)
        fairness.give_way()
        order.append("wrote")
        lock.release()
        fairness.give_way()
        order.append("went on")

    is_writing, page_began, thread = threading.Event(), threading.Event(), threading.Thread(target=work)
    thread.start()
    is_writing.wait(60)
    with fairness.answering():
        page_began.set()
        assert has_paused.wait(60)
        fairness.give_way()
        order.append("answered")
    thread.join()
    assert order == ["wrote", "answered", "went on"]


@pytest.mark.parametrize(("turn_seconds", "expected"), [(60, ["first", "second"]), (0, ["second", "first"])])
def test_a_page_waits_for_the_one_before_it_until_that_one_s_turn_is_over(monkeypatch, turn_seconds, expected):
    monkeypatch.setattr(fairness, "_TURN_SECONDS", turn_seconds)
    order = []

    def second():
        with fairness.answering():
            order.append("second")

    with fairness.answering():
        mine = fairness._Turn.last
        (thread := threading.Thread(target=second)).start()
        wait_until(lambda: fairness._Turn.last is not mine)
        thread.join(0.05 if turn_seconds else 60)
        order.append("first")
    thread.join()
    assert order == expected


def test_a_page_waits_for_the_turn_of_background_work_that_is_writing(monkeypatch):
    monkeypatch.setattr(fairness, "_TURN_SECONDS", 60)
    lock, order = FairLock(), []

    def page():
        with fairness.answering():
            order.append("page")

    assert lock.acquire(0)
    assert not fairness.is_anyone_waiting()
    (thread := threading.Thread(target=page)).start()
    wait_until(fairness.is_anyone_waiting)
    order.append("wrote")
    lock.release()
    thread.join()
    assert order == ["wrote", "page"]
