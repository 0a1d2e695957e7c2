"""Archives and workbooks are measured as they unpack, whatever they declare."""

import gzip
import io
import re
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pytest

import engine
from engine.reading import archives, workbooks
from engine.reading.limits import MAX_BYTES

TABLE = b"year,flow\n2001,1\n2002,2\n2003,4\n"
SHEET = "xl/worksheets/sheet1.xml"
METHODS = {"deflate": zipfile.ZIP_DEFLATED, "bzip2": zipfile.ZIP_BZIP2, "lzma": zipfile.ZIP_LZMA}
every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


def zipped(files, method=zipfile.ZIP_DEFLATED, **declared):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
            for field, value in declared.items():
                setattr(archive.getinfo(name), field, value)
    return buffer.getvalue()


def workbook_parts(rows=None):
    book = openpyxl.Workbook()
    for row in (["year", "flow"], [2001, 1], [2002, 2], [2003, 4]):
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    with zipfile.ZipFile(buffer) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    if rows:
        before, after = re.split(rb"(?<=<sheetData>).*(?=</sheetData>)", parts[SHEET])
        parts[SHEET] = before + rows + after
    return parts


@every_method
def test_an_honest_zip_unpacks_to_what_was_packed(method):
    rng = np.random.default_rng(method)
    files = {f"é{size}": rng.integers(48, 58, size, np.uint8).tobytes() for size in (0, 1, 70_000)}
    assert archives.unpacked("", zipped(files, method)) == files
    assert engine.read(zipped(workbook_parts(), method)).frame["flow"].tolist() == [1, 2, 4]


@every_method
def test_unpacking_stops_at_the_limit_whatever_is_declared(method):
    data = zipped({"a.csv": b"0" * 8_000_000}, method, file_size=100)
    allowance = archives.Allowance(room=100_000)
    tracemalloc.start()
    try:
        with pytest.raises(engine.InputError, match="unpacks to more than"):
            list(allowance.contents(data, allowance.listed(data)))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 5_000_000


@pytest.mark.parametrize("name", ["a.csv", SHEET])
def test_an_understated_size_is_refused_as_too_large(name):
    data = zipped({name: b"0" * (MAX_BYTES + 1)}, zipfile.ZIP_BZIP2, file_size=100)
    for each in (data, zipped({"a.csv": TABLE, "inner": data})):
        with pytest.raises(engine.InputError, match="unpacks to more than the limit of 50 MB"):
            engine.read(each)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_workbooks_in_a_zip_share_its_limit(pack):
    book = pack(zipped(workbook_parts() | {"xl/media/photo": bytes(MAX_BYTES // 2)}))
    with pytest.raises(engine.InputError, match="archive unpacks to more than"):
        engine.read(zipped({"a": book, "b": book}))


@pytest.mark.parametrize("declared", [{"file_size": 20}, {"CRC": 1}, {"flag_bits": 1}])
def test_an_entry_that_is_not_as_declared_is_not_read_in_part(declared):
    with pytest.raises(engine.InputError, match="damaged or protected"):
        engine.read(zipped({"a.csv": TABLE}, **declared))


def test_a_protected_zip_inside_does_not_cost_the_other_files():
    data = zipped({"a.csv": TABLE, "b.zip": zipped({"b.csv": TABLE}, flag_bits=1)})
    assert engine.read(data).frame["flow"].tolist() == [1, 2, 4]


@every_method
def test_a_changed_byte_gives_the_record_or_a_message(method):
    data = zipped({"a.csv": TABLE}, method)
    for at in range(4, len(data)):
        try:
            files = archives.unpacked("", data[:at] + bytes([data[at] ^ 0xFF]) + data[at + 1 :])
        except engine.InputError:
            continue
        assert list(files.values()) in ([TABLE], [])


def test_countless_parts_are_refused_before_they_are_listed():
    for data in (gzip.compress(b"") * 100_001, zipped({"a": TABLE}) * 100_001):
        with pytest.raises(engine.InputError, match="100,000 parts"):
            engine.read(data)


def test_files_opened_together_are_not_loaded_past_the_limit():
    files = [io.BytesIO(b"0" * (MAX_BYTES // 2 + 1)) for _ in range(3)]
    with pytest.raises(engine.InputError, match="limit of 50 MB"):
        engine.read(files)
    assert files[2].tell() == 0


@pytest.mark.parametrize(
    ("rows", "parts", "message"),
    [
        (b'<row r="2000000000"><c><v>1</v></c></row>', {}, "1,048,576 rows"),
        (b"<row>" + b"<c/>" * 5_000_001 + b"</row>", {}, "5 million values"),
        (None, {"xl/sharedStrings.xml": b'<!DOCTYPE a [<!ENTITY b "c">]><a/>'}, "XML entities"),
        (None, {"xl/styles.xml": b"<a>" + b"<xf/>" * 140_000 + b"</a>"}, "cell formats"),
    ],
    ids=["rows", "cells", "entities", "styles"],
)
def test_a_workbook_that_grows_as_it_is_parsed(rows, parts, message):
    with pytest.raises(engine.InputError, match=message):
        engine.read(zipped(workbook_parts(rows) | parts))


def test_a_sheet_past_the_limit_is_parsed_only_once(monkeypatch):
    parsed = []

    def refuse(rows):
        parsed.append(rows)
        raise engine.InputError("It is too large.")

    monkeypatch.setattr(workbooks, "_text_rows", refuse)
    with pytest.raises(engine.InputError, match="too large"):
        engine.read(zipped(workbook_parts(None)))
    assert len(parsed) == 1


def test_the_sheets_of_an_xls_share_one_limit():
    book = pytest.importorskip("xlwt").Workbook()
    for name in "ab":
        sheet = book.add_sheet(name)
        for row in range(40_000):
            sheet.write(row, 255, 1)
    book.save(buffer := io.BytesIO())
    with pytest.raises(engine.InputError, match="5 million values"):
        workbooks.worksheets(buffer.getvalue())
