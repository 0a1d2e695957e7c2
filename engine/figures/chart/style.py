"""The choices for a figure in print."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ...errors import require_choice

FORMATS = {"svg": "image/svg+xml", "pdf": "application/pdf", "png": "image/png"}
RESOLUTIONS = (300, 600)


@dataclass(frozen=True)
class Size:
    """A `width` in mm and a font size in `points`. The height follows the chart's."""

    name: str
    width: float
    points: float
    mm_per_pixel: float
    heights: tuple[float, float]

    def height(self, pixels: int) -> float:
        return min(max(pixels * self.mm_per_pixel, self.heights[0]), self.heights[1])


SIZES = {
    "single": Size("Single column (90 mm)", 90, 7, 0.19, (60, 200)),
    "double": Size("Double column (190 mm)", 190, 8, 0.24, (70, 230)),
    "slide": Size("Slide (16:9)", 338.67, 16, 0, (190.5, 190.5)),
}


@dataclass(frozen=True)
class Style:
    """`title` replaces the chart's (empty for none), and `labels` maps axis titles to new ones."""

    size: str = "double"
    dpi: int = 300
    greyscale: bool = False
    title: str | None = None
    labels: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_choice("size", self.size, SIZES)
        require_choice("resolution", self.dpi, RESOLUTIONS)
