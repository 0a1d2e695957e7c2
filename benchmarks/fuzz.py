"""Feed damaged files to the station and saved-work readers for a bounded time.

Usage: python benchmarks/fuzz.py [seconds, default 120]
"""

import sys
import time
import traceback
import warnings
from collections import Counter

from timing import table

from tests.mutations import try_one

if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    duration, seed = int(sys.argv[1]) if len(sys.argv) > 1 else 120, 0
    deadline, outcomes, slowest = time.monotonic() + duration, Counter[str](), 0.0
    while (start := time.monotonic()) < deadline:
        try:
            outcomes[try_one(seed)] += 1
        except Exception as error:
            place = [
                frame
                for frame in traceback.extract_tb(error.__traceback__)
                if "site-packages" not in frame.filename
            ][-1]
            if (
                crash := f"{type(error).__name__} in {place.name}, line {place.lineno}"
            ) not in outcomes:
                print(f"Seed {seed}: {crash}: {str(error)[:200]}")
            outcomes[crash] += 1
        seed, slowest = seed + 1, max(slowest, time.monotonic() - start)
    table(["Outcome", "Files"], [*outcomes.most_common(), ("slowest", f"{slowest:.1f} s")])
