"""Times that a logger or an observer kept only roughly, moved onto the step that was meant."""

import numpy as np

from .calendars import DAY, Integers, Stamps, to_ticks

SUSTAINED = 12
"""So many equal spacings in a row are a step of the record, and no accident of its gaps."""


def sustained_spacings(spacing: Integers) -> Integers:
    """The spacings, in seconds, that the record keeps up for a while, to the nearest minute."""
    rounded = _rounded(spacing)
    starts = np.flatnonzero(np.diff(rounded, prepend=-1))
    return np.unique(rounded[starts[np.diff(starts, append=len(rounded)) >= SUSTAINED]])


def clock_step(spacing: Integers) -> int:
    """A logger's step in seconds: one that holds each spacing that it commonly had or kept up."""
    lengths, counts = np.unique(_rounded(spacing), return_counts=True)
    usual, finest = lengths[counts.argmax()], lengths[counts >= 0.2 * counts.max()][0]
    step = int(finest if finest < 0.7 * usual else usual)
    for kept_up in sustained_spacings(spacing):
        shared = int(np.gcd(step, kept_up))
        # A clock that runs a little fast or slow is no second step.
        if kept_up < 0.9 * DAY and shared >= min(step, kept_up) / 3:
            step = shared
        elif kept_up < 0.7 * step:
            step = int(kept_up)
    return step


def snapped(stamps: Stamps, seconds: int) -> tuple[Stamps, int]:
    """Each time moved to the nearest step, and how far past the round hour or day the steps lie."""
    ticks = to_ticks(stamps, "standard")
    phases, counts = np.unique(ticks % seconds, return_counts=True)
    # A clock that changes with the season leaves two phases, of which the round one was meant.
    phase = 0 if phases[0] == 0 and counts[0] > 0.4 * counts.max() else int(phases[counts.argmax()])
    slots = (ticks - phase + seconds // 2) // seconds
    return (slots * seconds + phase).astype("datetime64[s]"), phase


def steadied(stamps: Stamps) -> Stamps | None:
    """Sorted times on their usual step, or on days or hours; None if each would merge some."""
    spacing = np.diff(to_ticks(stamps, "standard"))
    usual = [clock_step(spacing)] if np.quantile(spacing, 0.25) < 0.9 * DAY else []
    trials = [snapped(stamps, seconds)[0] for seconds in [*usual, DAY, 3600]]
    if not usual:
        trials.insert(0, stamps.astype("datetime64[D]").astype("datetime64[s]"))
    return next((moved for moved in trials if np.diff(moved).astype(np.int64).all()), None)


def _rounded(spacing: Integers) -> Integers:
    return np.where(spacing >= 50, np.rint(spacing / 60) * 60, spacing).astype(np.int64)
