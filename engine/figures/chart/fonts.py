"""The fonts of exported figures: a plain sans, then whatever covers other scripts."""

from collections.abc import Iterable
from functools import cache

from matplotlib import font_manager

_LATIN = {
    "sans": ("Arial", "Liberation Sans"),
    "serif": ("Times New Roman", "Liberation Serif", "STIXGeneral"),
}
_TRUETYPE = (
    "Microsoft YaHei",
    "SimHei",
    "Arial Unicode MS",
    "WenQuanYi Micro Hei",
    "WenQuanYi Zen Hei",
    "Droid Sans Fallback",
)
_POSTSCRIPT = (
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Noto Sans SC",
    "PingFang SC",
    "Hiragino Sans GB",
)
_CHINESE = _TRUETYPE + _POSTSCRIPT


@cache
def families(font: str = "sans") -> list[str]:
    """The installed families to try for each character, in order. DejaVu comes with matplotlib."""
    manager = font_manager.fontManager
    if {font.name for font in manager.ttflist}.isdisjoint(_CHINESE):
        # matplotlib lists the system's fonts once and for all, and one may have come since.
        manager.ttflist = font_manager.FontManager().ttflist
    installed = {font.name for font in manager.ttflist}
    latin, chinese = (
        [name for name in names if name in installed][:1] for names in (_LATIN[font], _CHINESE)
    )
    return [*latin, "DejaVu Sans", *chinese, "sans-serif"]


def missing(text: str, among: Iterable[str] | None = None) -> str:
    """The characters of `text` that no font can draw in a PDF or a PNG."""
    faces = [
        font_manager.get_font(font_manager.findfont(font_manager.FontProperties(family=[name])))
        for name in among or families()
    ]
    return "".join(
        c
        for c in dict.fromkeys(text)
        if c.isprintable() and not any(face.get_char_index(ord(c)) for face in faces)
    )


def pdf_type(text: str) -> int:
    """42 embeds fonts as TrueType, which journals ask for. A PostScript font can only be Type 3."""
    return 3 if missing(text, set(families()) - set(_POSTSCRIPT)) else 42
