"""How long computations report progress."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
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


def open_ended(progress: Progress | None, usual: float) -> Callable[[], None]:
    """For work of unknown length: call the result after each step. `usual` steps count as half."""
    steps = count(1)

    def step() -> None:
        if progress is not None:
            progress((done := next(steps)) / (done + usual))

    return step
