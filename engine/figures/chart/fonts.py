"""The fonts of exported figures: a plain sans, then whatever covers other scripts."""

from functools import cache

from matplotlib import font_manager

_LATIN = ("Arial", "Liberation Sans")
_CHINESE = (
    "Microsoft YaHei",
    "PingFang SC",
    "Hiragino Sans GB",
    "Arial Unicode MS",
    "SimHei",
    "WenQuanYi Micro Hei",
    "WenQuanYi Zen Hei",
    "Noto Sans SC",
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Droid Sans Fallback",
)


@cache
def families() -> list[str]:
    """The installed families to try for each character, in order. DejaVu comes with matplotlib."""
    manager = font_manager.fontManager
    if {font.name for font in manager.ttflist}.isdisjoint(_CHINESE):
        # matplotlib lists the system's fonts once and for all, and one may have come since.
        manager.ttflist = font_manager.FontManager().ttflist
    installed = {font.name for font in manager.ttflist}
    latin, chinese = (
        [name for name in names if name in installed][:1] for names in (_LATIN, _CHINESE)
    )
    return [*latin, "DejaVu Sans", *chinese, "sans-serif"]


def missing(text: str) -> str:
    """The characters of `text` that no font can draw in a PDF or a PNG."""
    faces = [
        font_manager.get_font(font_manager.findfont(font_manager.FontProperties([name])))
        for name in families()
    ]
    return "".join(
        c
        for c in dict.fromkeys(text)
        if c.isprintable() and not any(face.get_char_index(ord(c)) for face in faces)
    )
