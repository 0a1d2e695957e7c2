"""How long computations report progress."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias, TypeVar

T = TypeVar("T")

Progress: TypeAlias = Callable[[float], None]
"""Called with the fraction done. It may raise to abandon the computation."""


def tracked(items: Sequence[T], progress: Progress | None) -> Iterator[T]:
    """Yield `items`, reporting the fraction done after each."""
    for done, item in enumerate(items, start=1):
        yield item
        if progress is not None:
            progress(done / len(items))
