import contextvars
import random

import pytest

from coroner.access.positions import Position
from coroner.database import db
from coroner.incidents.models import Place, PlaceKind
from coroner.incidents.places import add_place
from coroner.ledger import changes
from coroner.ledger.changes import last_change, last_entry
from coroner.ledger.reads import flush_reads, log_read
from coroner.ledger.transactions import head, transaction
from evidence.items.models import Item
from family_assistance.reports.models import Report
from tests.support.crawling import counting_queries
from tests.support.items import tagged
from tests.support.people import new_report

MODELS = (Place, Item, Report)


def read_and_log(staff):
    log_read(staff(Position.COMMANDER), db.session.query(Place).all()[-1])
    flush_reads()


def test_what_is_followed_is_what_the_ledger_says(staff, monkeypatch):
    monkeypatch.setattr(changes, "_MOST_FOLLOWED", 6)
    chance = random.Random(4)
    for _ in range(12):
        for write in chance.choices([tagged, new_report, read_and_log], k=chance.randrange(4)):
            write(staff)
        db.session.rollback()
        asked = tuple(chance.sample(MODELS, 2))
        assert last_change(*asked) == max(changes._ask_about(asked).values())
        assert last_entry() == head()[0]


def test_a_transaction_asks_once_and_a_write_that_was_rolled_back_leaves_no_trace(app, staff):
    commander = staff(Position.COMMANDER)
    before = [last_change(model) for model in MODELS]
    with pytest.raises(KeyError), transaction():
        add_place(commander, name="Annex", kind=PlaceKind.MORGUE)
        assert last_change(Place) == last_entry() > before[0]
        raise KeyError
    db.session.connection()
    with counting_queries(app) as queries:
        assert [last_change(model) for model in MODELS] == before
    assert len(queries) == 1


@pytest.mark.sqlite_only
def test_a_transaction_that_began_earlier_is_not_told_of_what_it_cannot_see(app, staff):
    def write_elsewhere():
        with app.app_context():
            tagged(staff)
            return last_change(Item)

    tagged(staff)
    began_at = head()[0]
    later = contextvars.Context().run(write_elsewhere)
    assert last_change(Item) <= began_at < later
    db.session.rollback()
    assert last_change(Item) == later
