"""Keeping text as text in Streamlit's Markdown."""

import re


def plain(text: str) -> str:
    """Markdown that shows `text` as typed.

    Backslashes do not stop Streamlit's emoji codes, arrows and bare links, so an invisible word
    joiner breaks those up.
    """
    arrow = r"(?<!\S)[-<>~](?=(?:[->=]|->)(?!\S))"
    joined = re.sub(rf"{arrow}|:(?=[\w+/-]+:|//)|@|www(?=\.)", "\\g<0>\u2060", text)
    return re.sub(
        r"[\\`*_{}\[\]<>#|~$&!=]|:(?=\S)|^[-+]|(?<=^\d)\.", r"\\\g<0>", " ".join(joined.split())
    )
