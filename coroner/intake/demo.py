"""A roster that was withdrawn, and the right one waiting at its preview. Everyone on them is fictional."""

from coroner.access.positions import Position
from coroner.demo.stage import Demo, DemoStep
from coroner.intake import service

_LAST_YEAR = "Name,Agency,Role\nIlse Brandvold,Tamarack County,Odontologist\nRafe Okonedo,Tamarack County,Recorder\n"
_ARRIVING = """Tamarack County mutual aid (fictional)

Full name;Organization;Role;Mutual aid
Ilse Brandvold;Tamarack County;Odontologist;yes
Noémie Achterberg;Tamarack County;Fingerprint specialist;yes
Rafe Okonedo;Tamarack County;Recorder;nights;yes
"""


def _send_rosters(demo: Demo) -> None:
    leader = demo.staff[Position.RESOURCES_UNIT]
    with demo.at_hour(9):
        _, job = service.import_file(leader, "roster", _LAST_YEAR.encode(), "tamarack-exercise.csv")
        assert job is not None
        service.withdraw(leader, job.id, "It was the roster of last year's exercise.")
    service.upload(leader, "roster", _ARRIVING.encode("cp1252"), "tamarack-arriving.csv")


STEP = DemoStep(99, "Rosters from another county", _send_rosters)
