import json
import re
import threading
from pathlib import Path

import sqlalchemy as sa
from werkzeug.serving import make_server

from coroner.access.positions import Position
from coroner.database import db
from coroner.ledger.models import Entry
from coroner.ledger.queries import find_all
from evidence.items.models import ItemState
from morgue.stations.models import Case
from tests.support.api import Program, new_token
from tests.support.installations import PASSWORD

SCRIPT = re.search(r"```python\n(.*?)```", Path("docs/api.md").read_text(encoding="utf-8"), re.DOTALL)[1]
DETOURS = ("holds", "discrepancies", "effects", "portions", "substitutes", "statements")  # this case meets none


def test_the_script_in_the_docs_takes_a_case_from_recovery_to_release(staff, app, monkeypatch, capsys):
    positions = set(re.findall(r'call\(\s*"(\w+)"', SCRIPT))
    staff(Position.FORENSIC_ASSISTANT)
    server = make_server("127.0.0.1", 0, app)
    monkeypatch.setenv("CORONER_TOKENS", json.dumps({one: new_token(staff, Position(one))[1] for one in positions}))
    monkeypatch.setenv("CORONER_URL", f"http://127.0.0.1:{server.port}")
    monkeypatch.setenv("WITNESS", Position.FORENSIC_ASSISTANT.value)
    monkeypatch.setenv("WITNESS_SECRET", PASSWORD)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    db.session.rollback()
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        exec(SCRIPT, {})
    finally:
        server.shutdown()
        server.server_close()

    (case,) = find_all(staff(Position.COMMANDER), Case)
    assert capsys.readouterr().out == f"{case.number} released\n"
    assert case.item.state is ItemState.OUT
    first = db.session.scalars(sa.select(Entry).where(Entry.subject_id == case.item_id).order_by(Entry.seq)).first()
    assert (first.actor_id, first.position, first.device[:4]) == (staff(Position.RECOVERY).id, "recovery", "api-")
    _assert_every_reading_answers(Program(staff, Position.COMMANDER), case)


def _assert_every_reading_answers(program, case):
    described = program.get("/openapi.json").json
    ids = {"number": case.number, "item_id": case.item_id}
    for kind in ("case", "person", "report", "notification", "identification", "release"):
        ids[f"{kind}_id"] = program.get(f"/{kind}s").json["items"][0]["id"]
    for path, methods in described["paths"].items():
        if "get" in methods:
            answer = program.get(path.removeprefix("/api/v1").format(**ids))
            name = methods["get"]["responses"]["200"]["content"]["application/json"]["schema"]["$ref"].split("/")[-1]
            assert answer.json.keys() == described["components"]["schemas"][name]["properties"].keys(), path
            assert answer.json.get("items", True) or path.endswith(DETOURS), path
