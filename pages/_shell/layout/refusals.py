"""What a page shows for input that a method cannot use: the message, and buttons that mend it."""

import streamlit as st

from engine.inputs.errors import GapError, InputError, SeasonError, StepError
from engine.records.station import Station

from ..state import settings
from .markup import plain


def show_refusal(
    error: InputError, station: Station | InputError, key: str, indicator: bool = False
) -> None:
    remedies = _remedies(error, station)
    if indicator and not isinstance(error, GapError):
        remedies = {"Use the record itself": {"indicator": "None"}}
    st.warning(plain(str(error)))
    with st.container(horizontal=True):
        for label, changes in remedies.items():
            st.button(label, key=f"remedy.{key}.{label}", on_click=settings.update, args=(changes,))


def _remedies(error: InputError, station: Station | InputError) -> dict[str, dict[str, str]]:
    if isinstance(error, GapError):
        return {
            "Estimate the gaps": {"gaps": "auto"},
            "Take the longest complete run": {"gaps": "longest"},
            "Fill with the seasonal mean": {"gaps": "seasonal"},
        }
    if (
        isinstance(error, SeasonError)
        and isinstance(station, Station)
        and station.step.length > 1 / 12
    ):
        return {"Try the monthly record of Fort Collins": {"station": "053005", "step": "auto"}}
    if isinstance(error, StepError | SeasonError):
        return {"Use monthly values": {"step": "month"}}
    return {}
