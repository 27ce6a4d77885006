"""Schemathesis against the API, served on loopback from a throwaway installation.

pip install schemathesis
python -m benchmarks.api_fuzzing [EXAMPLES FOR EACH OPERATION]

It runs as the commander, who may call everything. Addresses get the ids of real records, so that bodies reach the
forms and the services and do not stop at "not found". It exits with Schemathesis's status.
"""

import json
import logging
import os
import subprocess
import sys
import tempfile
import threading
from collections import Counter
from pathlib import Path
from typing import Any

from flask import Response
from werkzeug.serving import make_server

from coroner.access.positions import Position
from coroner.database import db
from coroner.ledger.transactions import transaction
from evidence.custody.discrepancies import raise_discrepancy
from evidence.custody.holds import place_hold
from evidence.custody.models import HoldKind, Trouble
from evidence.effects.service import record_effect
from family_assistance.interviews.statements import begin_interview
from morgue.release.models import Ground
from morgue.release.papers import ask_substitute
from morgue.release.service import clear
from tests.support import families
from tests.support.api import new_token
from tests.support.cases import examined_case
from tests.support.identifications import compare, propose
from tests.support.installations import Staff, new_account, new_incident, new_installation
from tests.support.items import tagged
from tests.support.people import new_person, new_report
from tests.support.releases import certify, ready_case

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def real_ids(staff: Staff) -> dict[str, str]:
    """Each kind is another person's, so that one operation's success does not shut the others out."""
    case, person, item = examined_case(staff), new_person(staff), tagged(staff, by=staff(Position.COMMANDER))
    compare(staff, case, person)
    relative_id, chief = families.new_relative(staff, person).relative_id, staff(Position.COMMANDER)
    unknown = examined_case(staff)
    with transaction():
        discrepancy = raise_discrepancy(chief, next(iter(Trouble)), tagged(staff), "For the benchmark")
    told, proposed = new_person(staff, "Ingrid", "Halvorsen"), new_person(staff, "Amara", "Okafor")
    certified, _ = ready_case(staff, new_person(staff, "Mei", "Tanaka"))
    leaving, _ = ready_case(staff, new_person(staff, "Rosa", "Lindqvist"))
    return {
        "number": item.number,
        "item_id": item.id,
        "case_id": case.id,
        "person_id": person.id,
        "report_id": new_report(staff, "Noor", "Haddad").id,
        "authorization_id": families.authorize(staff, told).id,
        "notification_id": families.new_notification(staff, told).id,
        "identification_id": propose(staff, examined_case(staff), proposed).id,
        "certificate_id": certify(staff, certified).id,
        "release_id": clear(staff(Position.RELEASE), [leaving]).id,
        "hold_id": place_hold(chief, tagged(staff).id, kind=HoldKind.COURT, reason="An order").id,
        "discrepancy_id": discrepancy.id,
        "effect_id": record_effect(chief, unknown.item, description="A ring").id,
        "statement_id": begin_interview(chief, person, relative_id=relative_id).id,
        "substitute_id": ask_substitute(
            staff(Position.RELEASE), [unknown], ground=Ground.COURT_ORDER, reference="PR-7", recipient="A cemetery"
        ).id,
    }


def without_keys(description: Any) -> Any:
    """Schemathesis would send one idempotency key again and again, and most bodies would never be read."""
    for methods in description["paths"].values():
        for operation in methods.values():
            operation["parameters"] = [one for one in operation["parameters"] if one["in"] != "header"]
    return description


def fuzz(folder: Path, examples: str) -> int:
    app, statuses = new_installation(folder / "data"), Counter[int]()

    @app.after_request
    def count(response: Response) -> Response:
        statuses[response.status_code] += 1
        return response

    with app.app_context():
        new_incident("TST", new_account(Position.COMMANDER.value, opens_incidents=True))
        staff = Staff(app)
        ids, (_, token) = real_ids(staff), new_token(staff, Position.COMMANDER)
        db.session.rollback()
    parameters = "".join(f'"path.{name}" = "{value}"\n' for name, value in ids.items())
    (folder / "schemathesis.toml").write_text(f"[parameters]\n{parameters}")
    (folder / "openapi.json").write_text(json.dumps(without_keys(app.test_client().get("/api/v1/openapi.json").json)))
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, app)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    command = ["schemathesis", "run", "openapi.json", "--url", f"http://127.0.0.1:{server.port}", "--seed", "1"]
    command += ["--header", f"Authorization: Bearer {token}", "--checks", CHECKS, "--max-examples", examples]
    command += ["--phases", "coverage,fuzzing", "--continue-on-failure"]
    try:
        return subprocess.run(command, cwd=folder, check=False).returncode
    finally:
        server.shutdown()
        print("Answers by status:", dict(sorted(statuses.items())))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        os.environ["CORONER_HOME"] = temporary
        sys.exit(fuzz(Path(temporary), sys.argv[1] if sys.argv[1:] else "25"))
