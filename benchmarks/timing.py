"""What the benchmarks share: the checkout on the import path, a timer and a table row."""

import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared" / "data"
sys.path.insert(0, str(ROOT))


Row = tuple[str, ...]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, as it stands in the docs."""
    for row in chain([header, ["---"] * len(header)], rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def seconds(call: Callable[[], object], repeats: int = 5) -> float:
    """The shortest wall time of `repeats` calls, which leaves out imports and other processes."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        best = min(best, time.perf_counter() - start)
    return best


def peak_megabytes(call: Callable[[], object]) -> float:
    """The most memory that Python and numpy held for `call` at one time."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def show(duration: float) -> str:
    return f"{duration:.2f} s" if duration >= 1 else f"{duration * 1000:.3g} ms"


def faster(task: str, ours: float, peer_name: str, peer: float, times: float) -> Row:
    """The row for a target of the form "at least `times` faster than the peer"."""
    verdict = "yes" if peer / ours >= times else "**no**"
    return (
        task,
        show(ours),
        f"{peer_name} {show(peer)}",
        f"{peer / ours:.1f}× faster",
        f"≥ {times:g}×",
        verdict,
    )


def within(value: float, limit: float, unit: str) -> Row:
    """The result, target and verdict for a target of the form "at most `limit`"."""
    return f"{value:.3g}{unit}", f"≤ {limit:g}{unit}", "yes" if value <= limit else "**no**"
