"""Laboratory files on the import pages."""

import io

import pytest

from coroner.access.positions import Position
from coroner.intake.reading import read_file_as
from coroner.ledger.queries import find_all
from morgue.dna.files.profiles import read_profiles
from morgue.dna.importing import IMPORTER
from morgue.dna.models import DnaProfile, ProfileState
from tests.support.needs import shared_data

pytestmark = pytest.mark.sqlite_only
CODIS = b"""<CODISImportFile><SPECIMEN><SPECIMENID>Tube 1</SPECIMENID><LOCUS><LOCUSNAME>FGA</LOCUSNAME>
<ALLELE><ALLELEVALUE>21</ALLELEVALUE></ALLELE></LOCUS></SPECIMEN></CODISImportFile>"""


def uploaded(staff, content):
    client = staff.client(Position.DNA_SPECIALIST)
    url = client.submit(staff.url("imports.upload", key="genotypes"), {"file": (io.BytesIO(content), "p.txt")}).location
    return client, url


def test_a_table_is_mapped_and_a_sample_with_a_bad_row_is_left_out_whole(staff):
    client, url = uploaded(
        staff, b"Probe,Ort,Eins,Zwei\nA 1,FGA,21,22\nA  1,TH01,6,9.3\nB,FGA,20,23\nB,,7,8\n,FGA,24,25\n"
    )
    assert "No column is headed" in client.get(url).text
    fields = ("sample_name", "marker", "allele_1", "allele_2")
    client.submit(f"{url}/columns", {f"column{place}": name for place, name in enumerate(fields)})
    assert "No tag in its name" in (preview := client.get(url).text) and "9.3" not in preview
    assert [line[:1] for line in client.get(f"{url}/rejected.csv").text.splitlines()[1:]] == ["4", "5", "6"]
    oic = staff.client(Position.COMMANDER)
    assert [oic.get(url + page).status_code for page in ("", "/source", "/columns", "/rejected.csv")] == [
        200,
        *[403] * 3,
    ]
    client.submit(url, {"laboratory": "County", "leave_out": "yes"})
    (profile,) = find_all(staff(Position.DNA_SPECIALIST), DnaProfile)
    assert (profile.name, profile.genotypes) == ("A 1", {"FGA": ("21", "22"), "TH01": ("6", "9.3")})


def test_a_codis_file_is_previewed_kept_withdrawn_and_adds_nothing_twice(staff):
    client, url = uploaded(staff, CODIS)
    assert "Tube 1" in (preview := client.get(url).text) and "Adjust the columns" not in preview
    client.submit(url, {"laboratory": "County"})
    assert client.get(f"{url}/source").data == CODIS
    assert "nothing new" in client.get(uploaded(staff, CODIS + b"\n")[1]).text
    client.submit(f"{url}/withdraw", {"reason": "Another incident's"})
    assert [one.state for one in find_all(staff(Position.DNA_SPECIALIST), DnaProfile)] == [ProfileState.SET_ASIDE]


def test_the_pages_read_the_laboratories_sample_files_as_the_plain_reader_does(staff):
    folder = shared_data("kinship/files")
    for name in ("genemapper_long.txt", "genemapper_wide.txt", "cmf32_specification_example.xml", "paternity.fam"):
        content = (folder / name).read_bytes()
        read = read_file_as(staff(Position.DNA_SPECIALIST), IMPORTER, content, name)
        assert ([row.data["sample"] for row in read.rows], read.problems) == (read_profiles(content).samples, [])
