"""Several figures under one caption, or as separate files in one archive."""

import io
import re
import zipfile
from collections.abc import Sequence

from ...text.tables import to_csv
from .layers import Description
from .numbers import numbers
from .paper import export, letter
from .style import FORMATS, Style


def joint_caption(captions: Sequence[str]) -> str:
    """Each caption after its letter. What they all share is said once, at the end."""
    if len(captions) == 1:
        return captions[0]
    parts = [re.split(r"(?<=\.) (?=(?:Method|Settings|Data|Source): )", text) for text in captions]
    common = [fact for fact in parts[0][1:] if all(fact in others for others in parts)]
    own = (
        " ".join([letter(k), *(fact for fact in facts if fact not in common)])
        for k, facts in enumerate(parts)
    )
    return " ".join([*own, *(["For all panels:", *common] if common else [])])


def archive(charts: Sequence[Description], captions: Sequence[str], style: Style) -> bytes:
    """A zip with each figure in every format, its numbers, and the captions."""
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for k, chart in enumerate(charts):
            stem = f"figure-{letter(k).strip('()')}"
            for extension in FORMATS:
                packed.writestr(f"{stem}.{extension}", export(chart, extension, style))
            packed.writestr(f"{stem}.csv", to_csv(numbers(chart)))
        lines = (f"{letter(k)} {caption}\n" for k, caption in enumerate(captions))
        packed.writestr("captions.txt", "\n".join(lines))
    return file.getvalue()
