"""CPU time of the app's joint posteriors where many compete: weak references, degraded remains, missing siblings.

python -m benchmarks.dna_competition [PEOPLE]
"""

import random
import statistics
import sys
import time
from types import SimpleNamespace
from typing import Any

from family_assistance.interviews.models import Donor
from family_assistance.missing.models import PersonState
from morgue.dna.analysis import Analysis
from morgue.dna.competition import competition_for
from morgue.dna.genetics import Typed
from morgue.dna.inputs import Inputs
from morgue.dna.invention import Population
from morgue.dna.models import Assumptions, FrequencyTable
from morgue.dna.pedigrees import Given
from morgue.dna.results import match_of
from morgue.dna.steps import Steps

_FAMILIES = (
    *[((Donor.FULL_SIBLING,), 1), ((Donor.MOTHER,), 1), ((Donor.MOTHER, Donor.FATHER), 1)] * 6,
    ((Donor.MOTHER, Donor.FATHER), 2),
    ((Donor.FULL_SIBLING,), 4),
)
"""Who gave samples, and how many children are missing."""


def incident(size: int) -> Analysis:
    chance = random.Random(1)
    population, profiles, samples, people = Population(chance), {}, {}, dict[str, Any]()
    while len(people) < size:
        (donors, children), family = chance.choice(_FAMILIES), len(people)
        father, mother = population.stranger(), population.stranger()
        given = {Donor.FATHER: father, Donor.MOTHER: mother, Donor.FULL_SIBLING: population.child(father, mother)}
        for key in map(str, range(family, family + children)):
            people[key] = SimpleNamespace(
                id=key,
                name=key,
                number=key,
                state=PersonState.MISSING,
                sex=None,
                date_of_birth=None,
                merged_into_id=None,
            )
            found: Any = population.degraded(population.child(father, mother), chance.randint(6, 21))
            profiles[key] = Typed(key, key, key, None, False, found, None)
            for donor in donors:
                sample = f"{key} {donor}"
                samples[sample] = Given(sample, key, f"{family} {donor}", donor, None)
                profiles[sample] = Typed(sample, sample, None, sample, False, given[donor], None)
    settings = {"": (FrequencyTable("Made up", 1000, population.frequencies, ()), Assumptions())}
    return Analysis(Inputs(Steps(), settings, profiles, samples, {}, {}, {}, {}, {}, {}, people, people))


def main(size: int = 3000) -> None:
    analysis, times, exact = incident(size), [], 0
    began = time.process_time()
    reached = sum(match_of(analysis, n, n, analysis.scores.of(n, n) or 0).reaches_threshold for n in analysis.people)
    print(f"Every true pair held against the threshold: {time.process_time() - began:.1f} s; {reached:,} reach it")
    for key in list(analysis.people)[:100]:
        began = time.process_time()
        found = competition_for(analysis, key)
        times.append(1000 * (time.process_time() - began))
        exact += not (found and found.approximations)
    print(f"A group: median {statistics.median(times):.0f} ms, most {max(times):.0f} ms; {exact} of {len(times)} exact")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
