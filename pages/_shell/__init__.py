"""What every page shares: the router, the sidebar, controls, caching and export."""

from engine.moved import redirect

_HOMES = {
    "figures": "exporting plotting",
    "layout": "frame glossary markup refusals tabulating view",
    "server": "pacing plotly_script startup",
    "sidebar": "preparation_picker reading_form station_picker",
    "state": "calls settings uploads",
    "widgets": "controls forecast_parts removal_controls",
}
redirect(
    __name__,
    {name: f"{home}.{name}" for home, names in _HOMES.items() for name in names.split()}
    | {"memory": "state.cache"},
)
