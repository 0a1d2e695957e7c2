"""Zip and gzip files, unpacked within the size limit."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import PurePath

from ...inputs.errors import InputError
from .sources import MAX_BYTES

_MOST_FILES = 2000
_TOO_LARGE = "The archive unpacks to more than the limit of 50 MB. Split it by station or by span."
_DAMAGED = (
    "The file is a damaged or protected archive or workbook. Unpack it, or save it again as xlsx"
    " or CSV."
)


def unpacked(name: str, data: bytes) -> dict[str, bytes] | None:
    """The files in a zip or gzip archive, by name; None if `data` is neither, or is a workbook."""
    try:
        if data.startswith(b"\x1f\x8b"):
            return {name.removesuffix(".gz"): _inflated(data, MAX_BYTES)}
        return _zipped(data) if data.startswith((b"PK\x03\x04", b"PK\x05\x06")) else None
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise InputError(_DAMAGED) from error


def packed(files: Iterable[tuple[str, bytes]]) -> bytes:
    """Several files as one archive, which is how they are read together and kept in saved work."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for k, (name, data) in enumerate(files, start=1):
            taken = name in archive.namelist()
            archive.writestr(zipfile.ZipInfo(f"{k} {name}" if taken else name), data)
    return buffer.getvalue()


def _zipped(data: bytes) -> dict[str, bytes] | None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if any(name.startswith("xl/") for name in archive.namelist()):
            return None
        entries = [
            entry
            for entry in archive.infolist()
            if not entry.is_dir()
            and not any(
                part.startswith((".", "__MACOSX")) for part in PurePath(entry.filename).parts
            )
        ]
        if len(entries) > _MOST_FILES:
            raise InputError(f"The archive holds more than {_MOST_FILES:,} files. Split it.")
        # An entry is never read past the size that it declares.
        if (room := MAX_BYTES - sum(entry.file_size for entry in entries)) < 0:
            raise InputError(_TOO_LARGE)
        files = {}
        for entry in entries:
            with archive.open(entry) as file:
                name, content = entry.filename, file.read(entry.file_size)
            if content.startswith(b"\x1f\x8b"):
                name, content = name.removesuffix(".gz"), _inflated(content, room)
                room -= len(content)
            elif content.startswith(b"PK\x03\x04"):
                room -= _declared_size(content)
            if room < 0:
                raise InputError(_TOO_LARGE)
            files[name] = content
    return files


def _declared_size(data: bytes) -> int:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return sum(entry.file_size for entry in archive.infolist())


def _inflated(data: bytes, room: int) -> bytes:
    with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
        content = file.read(room + 1)
    if len(content) > room:
        raise InputError(_TOO_LARGE)
    return content
