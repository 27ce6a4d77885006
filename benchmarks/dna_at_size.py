"""CPU time of the pages that read DNA, in a copy of `large_incident`'s incident to which profiles are added.

python -m benchmarks.dna_at_size FOLDER [REMAINS [FAMILIES]]

So many families with samples are typed, each with one set of remains: their own if they have been identified.
"""

import random
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.at_size import change_something, milliseconds
from benchmarks.large_incident import build
from coroner.access.actor import Actor
from coroner.access.positions import Position
from coroner.forms.capture import Upload
from coroner.ledger.queries import find_all
from coroner.opening import close_installation
from family_assistance.interviews.models import Donor, ReferenceSample
from morgue.dna import laboratory
from morgue.dna.analysis import analysis_of
from morgue.dna.invention import Calls, Population, genemapper_file
from morgue.matching import board as matching
from tests.support.installations import Staff, open_app


def runs(actor: Actor, families: int) -> Iterator[tuple[str, Calls, None]]:
    analysis, population = analysis_of(actor), Population(random.Random(1))
    inputs, typed = analysis.inputs, analysis.genetics.of_cases
    assert inputs.table is not None
    population.frequencies = inputs.table.frequencies
    tags = {sample.id: sample.item.number for sample in find_all(actor, ReferenceSample)}
    identified = {case_id for cases in inputs.identified.values() for case_id in cases}
    unidentified = (case_id for case_id in inputs.cases if case_id not in identified and case_id not in typed)
    for person_id in [one for one in inputs.pedigrees.samples_for if one not in analysis.people][:families]:
        father, mother = population.stranger(), population.stranger()
        own = population.child(father, mother)
        known = {Donor.SELF: own, Donor.FATHER: father, Donor.MOTHER: mother}
        known[Donor.CHILD] = population.child(own, population.stranger())
        if (case_id := next(iter(inputs.identified.get(person_id, unidentified)), None)) and case_id not in typed:
            for sample in inputs.pedigrees.samples_for[person_id]:
                yield tags[sample.id], known.get(sample.donor) or population.child(father, mother), None
            yield inputs.cases[case_id].number, own, None


def addresses(staff: Any) -> dict[str, tuple[Position, str]]:
    analysis = analysis_of(staff(Position.DNA_SPECIALIST))
    claims = (one for one in reversed(list(analysis.inputs.claims.values())) if one.approved_at)
    claim = next(one for one in claims if analysis.scores.of(one.case_id, one.person_id))
    pair = {"case_id": claim.case_id, "person_id": claim.person_id}
    pages = {
        "dna.index": {},
        "dna_results.index": {},
        "dna_results.direct": {},
        "dna_results.result": pair,
        "dna_families.index": {},
        "dna_families.family": {"person_id": claim.person_id},
        "pair.compare": pair,
        "identification.detail": {"identification_id": claim.id},
    }
    found = {page: (Position.DNA_SPECIALIST, staff.url(page, **values)) for page, values in pages.items()}
    return found | {"release.checklist": (Position.RELEASE, staff.url("release.checklist", case_id=claim.case_id))}


def main(folder: Path, remains: int = 20_000, families: int = 3_000) -> None:
    matching.current = lambda *_, **__: None  # matching_speed.py times the ranking
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        app = open_app(shutil.copytree(build(folder, remains), Path(scratch, "data")))
        with app.app_context():
            staff: Any = Staff(app, "KES")
            actor = staff(Position.DNA_SPECIALIST)
            *plates, reference, found = runs(actor, families)
            for what, some in (
                ("The first plates", plates),
                ("One more reference", [reference]),
                ("One more case", [found]),
            ):
                laboratory.import_file(actor, Upload("plate.txt", genemapper_file(some)))
                print(f"{what}: {milliseconds(partial(analysis_of, actor)):.0f} ms", flush=True)
            print(f"{len(analysis_of(actor).remains):,} remains against {len(analysis_of(actor).people):,} families")
            pages = {page: partial(staff.client(who).get, url) for page, (who, url) in addresses(staff).items()}
        print(f"{'':<24}   again changed")
        for page, get in pages.items():
            assert get().status_code == 200, page
            again = milliseconds(get)
            change_something(app)
            print(f"{page:<24}{again:8.0f}{milliseconds(get):8.0f}", flush=True)
        close_installation(app)


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
