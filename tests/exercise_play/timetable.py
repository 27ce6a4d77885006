"""The exercise in the order of the controller's guide. Each stage needs only the record that the last one left."""

from coroner.access.positions import Position as P
from morgue.exercise.scenario import COMMINGLED_BAG, PART_TAGS, cast, victims
from tests.exercise_play import calls, command, families, floor, interviews, reconciliation, release, scene
from tests.exercise_play.table import RELIEF, tag

MISTAKEN, LATE, FATHER, FOREIGNER = (cast()[key] for key in ("mistaken", "late", "disputed", "foreigner"))
IN_PARTS = [victim for victim in victims() if victim.lacks]
FOUND_FIRST = [victim for victim in victims() if victim != LATE]


def the_crash(table):
    command.print_the_pack(table[P.DEPUTY_COMMANDER])
    command.expect_score(table[P.DEPUTY_COMMANDER], "not finished")
    cards = [*(victim.bag for victim in FOUND_FIRST), COMMINGLED_BAG]
    scene.recover(table, cards)
    for card in cards:
        floor.receive(table[P.RECEIVING], card, P.TRACKER)


def the_manifest_and_the_calls(table):
    calls.import_the_manifest(table[P.CALL_TAKER], command.manifest_file(table[P.DEPUTY_COMMANDER]))
    for person in cast().values():
        calls.take_the_call(table[P.CALL_TAKER], person)
    interviews.merge_the_nickname(table[P.DATA_COLLECTION])
    interviews.keep_the_twins_apart(table[P.DATA_COLLECTION])


def _examine(table, bodies, tracker):
    floor.take_round(table, [victim.bag for victim in bodies], tracker)
    for victim in bodies:
        floor.store(table[tracker], victim.bag)
        floor.record_the_bureaus_answer(table[P.PRINTS], victim)


def the_examinations(table):
    _examine(table, FOUND_FIRST, P.TRACKER)


def the_interviews_and_the_survivor(table):
    for victim in victims():
        interviews.interview(table[P.DATA_COLLECTION], victim)
    interviews.confirm_the_survivor(table[P.DATA_COLLECTION])
    calls.call_back_with_good_news(table[P.CALL_TAKER], cast()["survivor"])


def the_commingled_bag_and_the_change_of_shift(table):
    floor.take_round(table, [COMMINGLED_BAG], P.TRACKER)
    floor.split_the_bag(table[P.ANTHROPOLOGY])
    floor.change_shift(table)
    floor.take_round(table, PART_TAGS.values(), RELIEF)
    for victim in IN_PARTS:
        floor.store(table[RELIEF], PART_TAGS[victim.lacks])
        floor.reassociate(table[P.ANTHROPOLOGY], victim)


def the_first_identifications(table):
    for victim in FOUND_FIRST:
        named = cast().get(victim.prints, victim)
        reconciliation.identify(table, victim.bag, named, "Fingerprints" if victim.prints else "Dental")
        if victim.lacks:
            reconciliation.identify(table, PART_TAGS[victim.lacks], victim, "Re-association")
        families.tell(table[P.NOTIFICATION], named)


def the_dispute(table):
    families.take_the_authorization(table[P.NOTIFICATION], FATHER)
    families.record_the_dispute(table[P.FAMILY_LIAISON])
    release.expect_it_held(table[P.RELEASE], FATHER)


def the_revocation(table):
    scene.recover(table, [LATE.bag])
    floor.receive(table[P.RECEIVING], LATE.bag, RELIEF)
    floor.correct_the_search(table[P.PRINTS], MISTAKEN)
    reconciliation.revoke(table, MISTAKEN.bag, LATE)
    families.put_it_right(table[P.NOTIFICATION], LATE)
    _examine(table, [LATE], RELIEF)
    for victim in (MISTAKEN, LATE):
        reconciliation.identify(table, victim.bag, victim, "Fingerprints")
        families.tell(table[P.NOTIFICATION], victim)
    reconciliation.lift_the_hold(table[P.MORGUE_OIC], MISTAKEN.bag)


def the_consulate_and_the_signatures(table):
    families.tell_the_consulate(table[P.NOTIFICATION])
    families.take_the_authorization(table[P.NOTIFICATION], FOREIGNER, "Return to another country")
    families.take_the_authorization(table[P.NOTIFICATION], cast()["without_foot"])
    families.settle_the_dispute(table)


def the_door(table):
    release.return_the_watch(table, FATHER)
    for victim in (FATHER, FOREIGNER, cast()["without_foot"]):
        release.certify(table[P.CERTIFYING_PATHOLOGIST], victim)
        release.register(table[P.RELEASE], victim, "Norway" if victim == FOREIGNER else "Larkspur Cemetery")
        if victim == FOREIGNER:
            release.file_the_repatriation_papers(table[P.RELEASE], victim)
        cards = [victim.bag, PART_TAGS[victim.lacks]] if victim.lacks else [victim.bag]
        release.release(table[P.RELEASE], victim, [tag(card) for card in cards])


STAGES = (
    the_crash,
    the_manifest_and_the_calls,
    the_examinations,
    the_interviews_and_the_survivor,
    the_commingled_bag_and_the_change_of_shift,
    the_first_identifications,
    the_dispute,
    the_revocation,
    the_consulate_and_the_signatures,
    the_door,
)
