"""What site security knows of the center's bars. Guards hold no position that may see a missing person or a family."""

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from coroner.access.permissions import Permission
from coroner.command.names import NameFinder, first_word, words_in
from coroner.ledger.indexes import Grouped
from coroner.ledger.queries import find_all
from coroner.web.guard import current_actor, requires
from family_assistance.center.door import visitors
from family_assistance.center.models import Bar
from family_assistance.kin.directory import RELATIVES

pages = Blueprint("guards", __name__)
_BY_FIRST_WORD = Grouped(RELATIVES, lambda relative: first_word(relative.name))


@pages.get("/not-to-be-let-in")
@requires(Permission.SECURITY_MANAGE)
def index() -> ResponseReturnValue:
    actor = current_actor()
    standing = find_all(actor, Bar, Bar.lifted_at.is_(None))
    notices = [(bar.for_guards, bar.created_at) for bar in standing if bar.for_guards]
    if notices:
        # Checked now and not when it was written: someone may since have been reported, or have registered.
        relatives, words = _BY_FIRST_WORD.of(actor), {word for text, _ in notices for word in words_in(text)}
        family = [one.name for word in words for one in relatives.get(word, {}).values()]
        finder = NameFinder(actor, also=family + [one.name for one in visitors(actor).values()])
        notices = [(finder.without_names(text), since) for text, since in notices]
    return render_template("center/guards.html", notices=notices, others=len(standing) - len(notices))
