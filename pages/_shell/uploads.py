"""The session's own file. A file that cannot be read never replaces the one that is open."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import streamlit as st

from engine.errors import InputError

from . import settings

if TYPE_CHECKING:
    from engine.records.upload import Upload

UPLOAD = "upload"
_LARGEST = 200 * 2**20


@dataclass(frozen=True, eq=False)
class Problem:
    """A file that was not opened. `option` is the reader's question, if it has one."""

    name: str
    content: bytes
    options: dict[str, Any]
    message: str
    option: str | None


def current() -> "Upload | None":
    return st.session_state.get("upload")


def problem() -> Problem | None:
    return st.session_state.get("problem")


def dismiss() -> None:
    st.session_state.pop("problem", None)


def open_file(name: str, content: bytes, options: dict[str, Any] | None = None) -> None:
    """Open a station file or saved work, or else keep it as the session's `problem`."""
    from engine.records.upload import Upload
    from engine.saved_work import is_saved_work, open_work

    dismiss()
    saved = name.lower().endswith(".json") or is_saved_work(content)
    try:
        if saved:
            work = open_work(content)
            st.session_state.update(
                settings=work.settings, upload=work.upload or current(), destination=work.page
            )
            return
        upload = Upload.of(name, content, options or {})
    except InputError as error:
        st.session_state["problem"] = Problem(
            name,
            b"" if saved else content,
            options or {},
            str(error),
            getattr(error, "option", None),
        )
        return
    # Reading the same file again keeps the name and unit that the user gave it.
    if (before := current()) is None or before.content != content:
        settings.clear(settings.PRIVATE)
    st.session_state["upload"] = upload
    settings.update({"station": UPLOAD})


def open_launch_file() -> None:
    """`hydrolens FILE` opens that file in each new session, unless its URL names a sample."""
    path = os.environ.get("HYDROLENS_OPEN")
    if path and "page" not in st.session_state and st.query_params.get("station", UPLOAD) == UPLOAD:
        try:
            with open(path, "rb") as file:
                open_file(Path(path).name, file.read(_LARGEST))
        except OSError as error:
            st.session_state["problem"] = Problem(
                Path(path).name, b"", {}, f"{error.strerror}.", None
            )


def picker(label: str, slot: str, megabytes: int) -> None:
    """A file picker that empties itself, since the session keeps what it was given."""
    key = f"{slot}.{st.session_state.get('picked', 0)}"

    def picked() -> None:
        if (file := st.session_state[key]) is not None:
            st.session_state["picked"] = st.session_state.get("picked", 0) + 1
            open_file(file.name, file.getvalue())

    st.file_uploader(label, key=key, on_change=picked, max_upload_size=megabytes)
