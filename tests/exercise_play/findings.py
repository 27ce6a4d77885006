"""A card's marks, clothes and teeth, entered in the widgets that the morgue and the interview share."""

import re

_KINDS = {"tattoo": "Tattoo", "scar": "Scar", "birthmark": "Birthmark"}


def _feature(kind, words):
    place = re.search(r"(?:on|in) the ([\w ]+)", words)
    description, _, serial = words.partition(", serial ")
    return {"What": kind, "Where on the body": place[1] if place else "", "Description": description, "Serial": serial}


def marks_of(person):
    return [_feature(kind, person.marks) for word, kind in _KINDS.items() if word in person.marks.lower()]


def implants_of(person):
    return [_feature("Implant", person.implant)] if person.implant else []


def clothes_of(person):
    worn = person.wore.replace("gold", "yellow metal").split("; ")
    return [_feature("Jewelry" if re.search("ring|necklace|watch", one) else "Clothing", one) for one in worn]


def list_features(player, label, features):
    rows = player.field(label)
    for count, feature in enumerate(features):
        if count:
            player.press("Add", rows)
        player.answer(feature, rows.locator("[data-row]").last)


def chart_teeth(player, person):
    player.unfold("Paste WinID or NCIC codes")
    player.answer({"Codes, like": person.teeth, "Their tooth numbers": "Universal"})
    player.page.wait_for_load_state("networkidle")  # the widget's script is loaded on demand
    player.press("Put them on the chart")
    player.sees("Teeth put on the chart")
    player.press("Mark all blank teeth unrestored")
