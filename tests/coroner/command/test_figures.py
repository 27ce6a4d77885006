"""Each number on the board, counted again from the demo's records by another route.

The product asks the database, through state columns and caches. This opens every row, uses no service, and where it
can it goes by the events instead: merges, confirmations, custody, signed stations, approvals and status changes.
"""

import re
from collections import Counter
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import pytest
import sqlalchemy as sa

from coroner.access.positions import Position
from coroner.command.board import board_of
from coroner.database import db
from coroner.ledger.records import Row
from coroner.providers import STORAGE_LOADS, TIMELINES, Alert, StorageLoad, timeline
from tests.support.installations import PASSWORD


def rows(table):
    model = Row.by_table[table]
    return list(db.session.scalars(sa.select(model).order_by(model.created_seq)))


def last_by(events, key):
    return {getattr(event, key): event for event in events}


def standing_person():
    """A function from any person's id to that of the record they are now merged into."""
    merged = {merge.merged_id: merge.kept_id for merge in rows("person_merge") if not merge.undone_at}

    def follow(person_id):
        return follow(merged[person_id]) if person_id in merged else person_id

    return follow


def count_people():
    follow = standing_person()

    def persons(records):
        return {follow(record.person_id) for record in records}

    reported = {follow(person.id) for person in rows("missing_person") if person.state != "withdrawn"}
    alive = persons(one for one in rows("alive_confirmation") if not one.retracted_at)
    sought = reported - alive
    approved = sorted(
        (one for one in rows("identification") if one.approved_at and not one.ended_at), key=lambda one: one.approved_at
    )
    first = {follow(one.person_id): one.method for one in reversed(approved)}
    by_method = Counter(method if method in ("dental", "prints", "dna") else "other" for method in first.values())
    statements = [one for one in rows("am_statement") if one.state != "withdrawn"]
    interviewed = persons(one for one in statements if one.origin == "family" and one.state == "complete")
    charted = persons(one for one in statements if one.origin in ("dentist", "list") and any(one.teeth.teeth))
    sampled = persons(one for one in rows("am_reference_sample") if not one.is_withdrawn)
    standing = {one.id for one in approved}
    return {
        "reports_taken": sum(report.state not in ("withdrawn", "superseded") for report in rows("missing_report")),
        "persons_reported": len(reported),
        "found_alive": len(alive),
        "still_missing": len(sought - first.keys()),
        "persons_identified": len(first),
        "remains_identified": len({one.case_id for one in approved}),
        **{f"identified_by_{method}": by_method[method] for method in ("dental", "prints", "dna", "other")},
        "interviews_done": (len(interviewed & sought), len(sought)),
        "ante_mortem_dental": (len(charted & sought), len(sought)),
        "ante_mortem_dna": (len(sampled & sought), len(sought)),
        "families_notified": len(
            persons(one for one in rows("notification") if one.told_at and one.identification_id in standing)
        ),
        "persons_released": len(persons(one for one in rows("remains_release") if one.released_at and one.person_id)),
        "center_inside": sum(not visit.left_at for visit in last_by(rows("center_visit"), "visitor_id").values()),
        "needs_open": sum(need.state not in ("met", "dropped") for need in rows("family_need")),
    }


def count_remains(identified):
    kinds, cases = {item.id: item.kind for item in rows("item")}, rows("morgue_case")
    beginnings = last_by(reversed(rows("custody_event")), "item_id")
    divided = {case.parent_id for case in cases}
    remains = [case for case in cases if case.id not in divided and case.kind != "non_human"]
    examined = [case for case in remains if all(step.state in ("done", "waived") for step in case.steps)]
    examined = [case for case in examined if case.kind != "commingled"]
    parts = Counter(part for case in remains for part in case.parts)
    return {
        "bags_recovered": sum(kinds[item] == "remains" and event.move != "split" for item, event in beginnings.items()),
        "effects_recovered": sum(kinds[item] == "effect" for item in beginnings),
        "cells_searched": (
            sum(any(one.is_complete for one in cell.passes) for cell in rows("search_cell")),
            sum(site.cell_count for site in rows("search_site")),
        ),
        "remains_received": len(cases) - sum(case.parent_id is not None for case in cases),
        "remains_total": len(remains),
        "remains_examined": (len(examined), len(remains)),
        "minimum_individuals": max(*parts.values(), identified),
    }


def count_staff():
    latest = last_by(rows("resource_status_change"), "resource_id")
    here = [one for one in rows("checked_in_resource") if latest[one.id].status != "checked_out"]
    people = [latest[one.id] for one in here if one.kind == "person"]
    on_duty = [change for change in people if change.status != "out_of_service"]
    figures = {"staff_on_duty": (len(on_duty), len(people)), "mutual_aid": sum(one.is_mutual_aid for one in here)}
    return figures, Counter(change.place_id for change in on_duty)


def recounted():
    people = count_people()
    return people | count_remains(people["persons_identified"]) | count_staff()[0]


@pytest.fixture
def board(demo):
    return board_of(demo.staff[Position.COMMANDER])


def test_every_figure_on_the_page_agrees_with_a_recount(built_demo, demo):
    client = built_demo[0].test_client()
    client.sign_in("commander", PASSWORD)
    tallies = re.findall(r'data-figure="(\w+)".*?<b>(\d+)(?:<small> of (\d+))?', client.get("/i/KES/board/").text, re.S)
    shown = {key: (int(value), int(out_of)) if out_of else int(value) for key, value, out_of in tallies}
    assert shown == recounted()
    assert sum(value == 0 for value in shown.values()) <= 2  # or the demo would prove little


def test_each_line_of_the_charts_ends_at_its_figure(board):
    counts = {key: value[0] if isinstance(value, tuple) else value for key, value in recounted().items()}
    keys = ["bags_recovered", "remains_received", "remains_examined"]
    keys += ["persons_reported", "persons_identified", "families_notified", "persons_released"]
    assert [series.total for chart in board.charts for series in chart.series] == [counts[key] for key in keys]


def test_the_station_queues_agree_with_the_cases(board):
    waiting, inside, to_come = Counter(), Counter(), Counter()
    for case in rows("morgue_case"):
        left = [step for step in case.steps if step.state in ("to_do", "in_progress") and case.state != "split"]
        begun = [step.station.label for step in left if step.state == "in_progress"]
        to_come.update(step.station.label for step in left)
        inside.update(begun)
        waiting.update([] if begun else [step.station.label for step in left[:1]])
    shown = [(one.waiting, one.in_progress, one.still_to_come) for one in board.stations]
    assert shown == [(waiting[one.name], inside[one.name], to_come[one.name]) for one in board.stations]
    assert waiting[board.bottleneck.name] == max(waiting.values())


def test_cold_storage_agrees_with_custody_and_the_temperature_log(board):
    remains = {item.id for item in rows("item") if item.kind == "remains"}
    moves = last_by(sorted(rows("custody_event"), key=lambda event: event.happened_at), "item_id")
    stored = Counter(move.place_id for item, move in moves.items() if item in remains and move.state == "stored")
    readings = last_by(sorted(rows("temperature_reading"), key=lambda reading: reading.taken_at), "unit_id")
    expected = {
        unit.place_id: (stored[unit.place_id], unit.racks * unit.slots_per_rack, readings[unit.id].celsius)
        for unit in rows("storage_unit")
    }
    assert {one.place_id: (one.used, one.capacity, one.celsius) for one in board.storage} == expected != {}


def test_staffing_by_place_agrees_with_the_status_changes(board):
    assert dict(board.on_duty_by_place) == count_staff()[1]


def test_each_figure_has_a_definition_a_list_and_a_line_in_the_docs(board):
    documented = (Path(__file__).parents[3] / "docs" / "figures.md").read_text("utf-8")
    assert [
        key for key, one in board.figures.items() if not (one.definition and one.endpoint and f"`{key}`" in documented)
    ] == []


def test_one_timeline_is_read_without_building_the_others(demo, monkeypatch):
    commander = demo.staff[Position.COMMANDER]
    received = timeline(commander, "remains_received")
    monkeypatch.setattr(TIMELINES, "all", lambda: pytest.fail("Every supplier was asked again"))
    assert timeline(commander, "remains_received") == received
    assert received.moments


def test_every_alert_has_its_turn_on_the_wall_and_urgent_ones_stay(board):
    alerts = [Alert(str(number), urgent=number < 2) for number in range(13)]
    turns = [
        replace(board, alerts=alerts, shown_at=board.shown_at + timedelta(seconds=10 * n)).alerts_in_turn
        for n in range(3)
    ]
    assert [(len(turn), turn[:2]) for turn in turns] == [(6, alerts[:2])] * 3
    assert {alert for turn in turns for alert in turn} == set(alerts)


def test_a_wall_with_many_trailers_shows_the_total_and_the_warmest(built_demo, demo, monkeypatch):
    trailers = [StorageLoad(str(n), f"Trailer {n}.", 10, 20, n or None) for n in range(12)]
    monkeypatch.setattr(STORAGE_LOADS, "all", lambda: [lambda _: trailers])
    client = built_demo[0].test_client()
    client.sign_in("commander", PASSWORD)
    wall = client.get("/i/KES/board/wall").text
    assert re.findall(r"Trailer (\d+)\.", wall) == ["0", "11", "10", "9", "8", "7"]
    assert "120 of 240" in wall


def test_neither_the_board_nor_the_wall_names_anyone_who_is_missing(built_demo, demo):
    client = built_demo[0].test_client()
    client.sign_in("pio", PASSWORD)
    board, wall = client.get("/i/KES/board/").text, client.get("/i/KES/board/wall").text
    missing = [one.name for person in (*demo.victims, *demo.survivors) for one in (person, *person.relatives)]
    staff = [actor.name for actor in demo.staff.values()]
    assert [name for name in missing if name in board and name not in staff] == []
    assert [name for name in (*missing, *staff) if name in wall] == []
    assert not re.search(r'<a class="tally[^>]*data-figure="(persons_identified|still_missing|remains_total)"', board)
