"""Every reader of text or bytes that was written here gives a value or a refusal, and reads back what it can write."""

import io
import zipfile
from contextlib import suppress
from dataclasses import astuple
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from coroner.errors import Refused
from coroner.forensics.dental import Notation
from coroner.forensics.dental_text import Coding, read_chart
from coroner.forensics.features import FeatureKind
from coroner.intake import values
from coroner.intake.answers import Answers
from coroner.intake.decoding import decode
from coroner.intake.exports import as_xlsx
from coroner.intake.names import split_name
from coroner.intake.tables import read_table
from coroner.numbers import Number, read_number, try_number
from evidence.photos.reading import check_file
from evidence.scene.offline import envelopes
from family_assistance.missing.roster import Query
from family_assistance.reports.pfif.reading import read_time
from morgue.dna.files.columns import find_columns, read_samples
from morgue.examination.importing import read_features
from tests.support.items import jpeg

WORDS = st.text("abcdéñ", min_size=4, max_size=8).map(lambda word: f"Q{word}")
SCRAPS = [b"", b"\0", b"<", b'"', b"-1", b"99999999", b"\xff\xff\xff\xff", b"\n", b",", b"ZZ9"]
DAMAGE = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 8), st.sampled_from(SCRAPS)), min_size=1, max_size=3)
WORKBOOK = as_xlsx({"List": (["Name", "Age"], [["Ana", 3], ["Bo", 4]])})
PICTURE = jpeg()


def damaged(content, damage):
    for place, length, scrap in damage:
        start = int(place * len(content))
        content = content[:start] + scrap + content[start + length :]
    return content


def read_or_refused(read, *given):
    try:
        read(*given)
    except Refused as refusal:
        assert len(str(refusal)) > 15


@settings(max_examples=40)
@given(DAMAGE, st.sampled_from(["", "xl/worksheets/sheet1.xml", "xl/sharedStrings.xml", "xl/workbook.xml"]))
def test_a_damaged_workbook(damage, part):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(WORKBOOK)) as whole, zipfile.ZipFile(content, "w") as copy:
        for name in whole.namelist():
            copy.writestr(name, damaged(whole.read(name), damage * (name == part)))
    read_or_refused(read_table, content.getvalue() if part else damaged(WORKBOOK, damage))


@settings(max_examples=30)
@given(DAMAGE)
def test_a_damaged_picture(damage):
    read_or_refused(check_file, "a.jpg", damaged(PICTURE, damage))


@given(DAMAGE)
def test_a_damaged_table_of_genotypes_never_gives_half_a_sample_with_its_bad_row(damage):
    content = damaged(b"Sample Name,Marker,Allele 1,Allele 2\nA,FGA,21,22\nA,TH01,6,7\nB,FGA,20,23\n", damage)
    with suppress(Refused):
        table = read_table(content)
        found = find_columns(table, Answers())
        read, problems = read_samples(table, found)
        at = found.filled.index("sample_name")
        spoilt = {"".join(table.rows[one.number - 1][at : at + 1]) for one in problems}
        assert spoilt.isdisjoint(sample.name for sample in read.samples)


@given(st.lists(st.tuples(st.binary(max_size=9), st.binary(max_size=9)), max_size=3), DAMAGE)
def test_a_file_of_envelopes_splits_into_what_was_joined(parts, damage):
    made = [envelopes.MAGIC + b"".join(len(one).to_bytes(4) + one for one in pair) + bytes(32) for pair in parts]
    assert list(envelopes.split(b"".join(made))) == made
    with suppress(Refused):
        assert b"".join(envelopes.split(content := damaged(b"".join(made), damage))) == content


@given(st.text("Ana Muñoz,李ř\n", min_size=1), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]))
def test_unicode_reads_back(text, encoding):
    assert decode(f"Name\n{text}".encode(encoding), None)[0] == f"Name\n{text}"


@given(WORDS, WORDS, st.sampled_from(["{given} {family}", "{family}, {given}", "{family}/{given} MRS"]))
def test_a_whole_name_divides_as_it_was_written(given_name, family, pattern):
    assert split_name(pattern.format(given=given_name, family=family)) == (given_name, family)


@given(st.integers(1, 99_999), st.integers(4, 8), st.integers(1, 9))
def test_a_number_reads_back_and_one_wrong_digit_is_caught(serial, place, shift):
    written = str(number := Number("KES", serial))
    assert read_number(written.lower().replace("-", " "), "KES") == number
    assert try_number(f"{written[:place]}{(int(written[place]) + shift) % 10}{written[place + 1 :]}", "KES") is None


@given(WORDS, WORDS, st.integers(1, 10**9))
def test_a_mark_keeps_its_place_words_and_serial(place, words, serial):
    (one,) = read_features(FeatureKind.IMPLANT, f"left {place}: {words}, serial {serial}")
    assert {place, words, str(serial), "left"} <= set(astuple(one))


@pytest.mark.parametrize(
    "read",
    [
        split_name,
        values.read_sex,
        read_time,
        Query.of,
        partial(read_chart, coding=Coding.WINID, notation=Notation.FDI),
        lambda text: read_features(FeatureKind.SCAR, text),
    ],
    ids=["name", "sex", "pfif time", "search", "chart", "marks"],
)
@given(
    text=st.lists(st.sampled_from([*"019/-:;,. TZ+XM²٣\n", "2024", "13", "Mar", "MRS", "serial", "99:99"])).map("".join)
)
def test_no_typing_breaks_its_reader(read, text):
    read_or_refused(read, text)
