"""What a service gave, and the ways in which it can fail."""

from typing import NamedTuple

import pandas as pd

from ...inputs.errors import InputError


class Reply(NamedTuple):
    """A gauge's `flows` by date, with NaN where it has none, and what must be said of them."""

    name: str
    flows: pd.Series
    unit: str
    credit: str
    notes: list[str]


def failure(service: str, error: BaseException) -> InputError:
    """The message for an `error` of a request, or of whatever caused it."""
    import httpx

    causes: list[BaseException] = [error]
    while (cause := causes[-1].__cause__ or causes[-1].__context__) and cause not in causes:
        causes.append(cause)
    codes = (getattr(getattr(cause, "response", cause), "status_code", None) for cause in causes)
    status = next(filter(None, codes), None)
    if status == 429:
        reason = "has had too many requests from this address, and its rate limit is reached"
        key = " A free key in API_USGS_PAT raises the limit." if "USGS" in service else ""
        return InputError(f"{service} {reason}. Try again in an hour.{key}")
    if status in (401, 403):
        return InputError(f"{service} refused the request. If API_USGS_PAT is set, check that key.")
    if status is not None:
        return InputError(f"{service} answered with error {status}. Try again later.")
    if any(isinstance(cause, httpx.TimeoutException) for cause in causes):
        return InputError(f"{service} timed out. Try again later; nothing was opened.")
    if any(isinstance(cause, httpx.ConnectError | httpx.ProxyError) for cause in causes):
        return InputError(
            f"{service} cannot be reached. Check the network, or open a downloaded file."
        )
    return cut_short(service)


def cut_short(service: str) -> InputError:
    return InputError(
        f"{service} sent a reply that was cut short or damaged. Try again; nothing was opened."
    )
