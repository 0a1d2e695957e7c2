"""The list of lessons."""

import streamlit as st

from pages._shell.curriculum import LESSONS
from pages._shell.state import settings

st.markdown(
    "A lesson sets the station and the controls for you; an uploaded file stays open. To make your"
    " own, choose **Synthetic station** in the sidebar and share the address."
)
places = [place for _ in range(0, len(LESSONS), 3) for place in st.columns(3, border=True)]
for place, (key, lesson) in zip(places, LESSONS.items(), strict=False):
    place.subheader(lesson.title, anchor=False)
    place.markdown(lesson.question)
    if place.button("Start", key=f"lesson.{key}", type="primary"):
        others = [
            name
            for name in settings.current()
            if settings.is_public(name) and not name.startswith("export.")
        ]
        settings.go(lesson.page, dict.fromkeys(others) | lesson.settings | {"lesson": key})
