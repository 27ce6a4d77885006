"""People at work on a real server that may die under them, and an audit of what it kept."""

import itertools
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field

import sqlalchemy as sa

from coroner.access.positions import Position
from coroner.database import db
from coroner.installation import installation
from coroner.intake.models import Import, ImportState
from coroner.ledger.records import WITH_UNSEEN
from coroner.ledger.verify import verify
from coroner.upkeep.sweeping import sweep
from coroner.vault.models import StoredFile
from evidence.photos.models import Attachment
from family_assistance.missing.models import MissingPerson
from family_assistance.reports.models import Report
from tests.support.items import jpeg, tagged
from tests.support.wire import NO_ANSWER, Visitor

ROWS_IN_A_LIST = 601  # four commits


def wait_until(is_so, seconds=300):
    give_up = time.monotonic() + seconds
    while not is_so():
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.02)


def every(model):
    """With the rows of an unfinished import, which are stored but unseen."""
    db.session.rollback()
    return db.session.scalars(sa.select(model).execution_options(**WITH_UNSEEN)).all()


@dataclass
class Clerk:
    """Sends one form after another, each with a mark of its own. One that got no answer is sent again, unchanged."""

    name: str
    visitor: Visitor
    form_for: object
    acknowledged: list = field(default_factory=list)

    @property
    def next_mark(self):
        return f"{self.name}-{len(self.acknowledged)}"

    def send_one(self):
        path, fields, files = self.form_for(self.next_mark)
        answer = self.visitor.submit(path, fields | {"_request": self.next_mark}, files)
        assert answer.status == 303, answer.text
        self.acknowledged.append(self.next_mark)

    def work(self):
        with suppress(*NO_ANSWER):
            while True:
                self.send_one()


class Shift:
    """Call takers, a photographer and someone who imports lists. It needs the installation's context pushed."""

    def __init__(self, staff):
        self.staff, self.item_id = staff, tagged(staff).id
        for position in (Position.CALL_TAKER, Position.DATA_COLLECTION):
            staff(position)
        self.clerks, self.lists, self.numbers = [], [], itertools.count()

    def visitor(self, port, position):
        visitor = Visitor(port)
        assert visitor.sign_in(position.value).status == 302
        return visitor

    def call_taker(self, port):
        url = self.staff.url("reports.new")
        return self._clerk(port, Position.CALL_TAKER, lambda mark: (url, {"family_name": "Oduya", "notes": mark}, None))

    def photographer(self, port):
        url, files = self.staff.url("items.add_photos", item_id=self.item_id), {"files": ("one.jpg", jpeg())}
        return self._clerk(port, Position.RECOVERY, lambda mark: (url, {"audience": "remains", "caption": mark}, files))

    def _clerk(self, port, position, form_for):
        self.clerks.append(Clerk(f"clerk{next(self.numbers)}", self.visitor(port, position), form_for))
        return self.clerks[-1]

    def start_import(self, port):
        """Returns once the server has acknowledged the confirmation."""
        marks = [f"list{len(self.lists)}-{row}" for row in range(ROWS_IN_A_LIST)]
        rows = "".join(f"Ana,{mark.translate(_SPELLED)},{mark}\n" for mark in marks)
        visitor, file = self.visitor(port, Position.CALL_TAKER), f"First name,Last name,Notes\n{rows}".encode()
        preview = visitor.submit(self.staff.url("imports.upload", key="reports"), {}, {"file": ("calls.csv", file)})
        assert preview.status == 303, preview.text
        confirmed = visitor.submit(preview.headers["Location"], {})
        assert confirmed.status == 303, confirmed.text
        self.lists.append(marks)

    def unfinished_imports(self):
        """How many rows each has saved."""
        return [job.rows_saved for job in every(Import) if job.state is ImportState.RUNNING]

    def wait_for_imports(self):
        wait_until(lambda: time.sleep(0.2) or not self.unfinished_imports())

    def work_until(self, moment, clerks, kill):
        with ThreadPoolExecutor(len(clerks)) as pool:
            working = [pool.submit(clerk.work) for clerk in clerks]
            try:
                wait_until(lambda: any(one.done() for one in working) or moment())
            finally:
                kill()
            for one in working:
                one.result()

    def kill_at_random(self, servers, chance, with_import):
        """One life of a server. The moment follows the work done, so that a slow machine is tested no less."""
        port = servers.start()
        clerks = self.clerks or [self.call_taker(port), self.call_taker(port), self.photographer(port)]
        for clerk in clerks:
            clerk.visitor.port = port
        if with_import:
            self.wait_for_imports()  # a second list is refused until the interrupted one is saved
            self.start_import(port)
        goal = self.acknowledged() + chance.randint(3, 12)

        def is_time():
            is_importing = not with_import or all(self.unfinished_imports()[-1:])
            return self.acknowledged() >= goal and is_importing

        def kill():
            time.sleep(chance.uniform(0, 0.05))
            servers.kill(port)

        self.work_until(is_time, clerks, kill)

    def finish(self, port):
        """Everyone sends their unanswered form again, and the imports run out."""
        for clerk in self.clerks:
            clerk.visitor.port = port
            clerk.send_one()
        self.wait_for_imports()
        assert [job.state for job in every(Import)] == [ImportState.DONE] * len(self.lists)

    def acknowledged(self):
        return sum(len(clerk.acknowledged) for clerk in self.clerks)

    def audit(self):
        """Call it while nobody writes. Returns how many files had no row."""
        rows_saved = [job.rows_saved for job in sorted(every(Import), key=lambda job: job.created_seq)]
        promised = {mark for clerk in self.clerks for mark in clerk.acknowledged}
        promised |= {mark for marks, saved in zip(self.lists, rows_saved, strict=True) for mark in marks[:saved]}
        photographs = [(one.caption, one.file_id, one.preview_id) for one in every(Attachment)]
        reports = [(one.notes, one.number, one.person_id) for one in every(Report)]
        kept = Counter(mark for mark, *_ in photographs + reports)

        assert not promised - set(kept), "acknowledged, and lost"
        assert set(kept) - promised <= {clerk.next_mark for clerk in self.clerks}, "saved, and never sent"
        assert set(kept.values()) <= {1}, "saved twice"
        assert len({number for _, number, _ in reports}) == len(reports), "a number was given twice"
        assert {person for *_, person in reports} == {one.id for one in every(MissingPerson)}
        in_sight = {one.notes for one in db.session.scalars(sa.select(Report))}
        assert all(len(in_sight.intersection(marks)) in (0, len(marks)) for marks in self.lists), "half a list shows"
        files = set(db.session.scalars(sa.select(StoredFile.id)))
        assert len(files) == 2 * len(photographs) + 2 * len(self.lists), "a file's row stands without its record"
        before = _files_on_disk()
        sweep()
        assert _files_on_disk() == files
        assert verify().problems == []
        return len(before - files)


_SPELLED = str.maketrans("0123456789-", "bakotimurez")


def _files_on_disk():
    return {path.name for path in installation().folder.files.glob("*/*")}
