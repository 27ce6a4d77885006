import sqlalchemy as sa

from coroner.access.permissions import Permission
from coroner.api.calls import Call
from coroner.api.operations import Api
from coroner.api.shapes import Shape
from coroner.forms.common import NothingSchema
from coroner.ledger.queries import select_records
from family_assistance.interviews import schemas, statements
from family_assistance.interviews.models import Statement
from family_assistance.interviews.sections import SECTIONS, InterviewSection
from family_assistance.kin.pages import shown_person, with_person
from family_assistance.missing.service import gathered_ids

api = Api("interviews", "Ante-mortem data")
STATEMENT = Shape(Statement, "person_id origin state relative_id source sections_done profile")
_RECORD = Permission.ANTE_MORTEM_RECORD


@api.listing("/persons/<person_id>/statements", Permission.ANTE_MORTEM_VIEW, gives=STATEMENT)
def list_statements(call: Call, person_id: str) -> sa.Select[Statement]:
    """What each relative and each record says of a missing person"""
    return select_records(call.actor, Statement, Statement.person_id.in_(gathered_ids(shown_person(person_id))))


@api.post("/persons/<person_id>/interviews", _RECORD, body=schemas.BeginSchema, gives=STATEMENT)
def begin_interview(call: Call, person_id: str) -> Statement:
    """Begin a relative's interview, or get back their unfinished one"""
    person = shown_person(person_id)
    return call.create(statements.begin_interview, person, **call.read(schemas.BeginSchema(call.actor, person)))


def _declare(section: InterviewSection) -> None:
    def answer(call: Call, statement_id: str) -> Statement:
        return call.change(statements.save_section, with_person(Statement, statement_id)[0], section.key, call.read())

    answer.__doc__ = f"Save the interview's section “{section.title}”\n\nIt replaces that section's earlier answers."
    path = f"/statements/<statement_id>/sections/{section.key}"
    api.post(path, _RECORD, body=section.schema, gives=STATEMENT, name=f"answer_{section.key}")(answer)


for _section in SECTIONS.values():
    _declare(_section)


@api.post("/statements/<statement_id>/finish", _RECORD, body=NothingSchema, gives=STATEMENT)
def finish_interview(call: Call, statement_id: str) -> Statement:
    """Finish an interview"""
    return call.change(statements.finish, with_person(Statement, statement_id)[0], **call.read())
