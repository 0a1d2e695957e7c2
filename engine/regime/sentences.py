"""What each family of indicators did, in a hydrologist's words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..account import Parts, sentences
from ..records.station import Kind
from ..text import phrases
from .catalogue import Indicator
from .table import in_sentence

_FAMILIES = {
    "mean": "Yearly value",
    "highs": "Highs",
    "lows": "Lows",
    "timing": "Timing",
    "shape": "Variability",
    "seasons": "Seasons",
}
_FLOW = {"highs": "Floods", "lows": "Low flows"}
_BY_KIND = {
    "flow": _FLOW,
    "volume": _FLOW,
    "precipitation": {"highs": "Heavy rain", "lows": "Dry weather"},
}
# The indicators that hydrologists quote first speak for their family, if they changed.
_USUAL = ("min_7day", "max_1day", "centre_day")


@dataclass(frozen=True)
class Answer:
    """A `family`'s `title`, and what its leading indicator `key` did: in `brief` and in a
    `sentence`. Without a change, the `grade` is empty.
    """

    family: str
    title: str
    key: str
    grade: str
    brief: str
    sentence: str


def by_family(
    kind: Kind,
    indicators: Mapping[str, Indicator],
    accounts: Mapping[str, Parts],
    changed: Sequence[str],
) -> list[Answer]:
    answers = []
    for family, title in (_FAMILIES | _BY_KIND.get(kind, {})).items():
        members = [key for key in accounts if indicators[key].family == family]
        members.sort(
            key=lambda key: (key not in _USUAL, _terms(accounts[key]), accounts[key].pvalue)
        )
        if moved := [key for key in members if key in changed]:
            others = [indicators[key] for key in indicators if key in moved[1:]]
            answers.append(_change(title, indicators[moved[0]], accounts[moved[0]], others))
        elif members:
            text = f"No step or trend stands out in {phrases.count(len(members), 'indicator')}."
            answers.append(Answer(family, title, members[0], "", "", text))
    return answers


def _change(title: str, lead: Indicator, parts: Parts, others: Sequence[Indicator]) -> Answer:
    wording = sentences.Wording(lead.unit, relative=lead.relative, dates=lead.family == "timing")
    clauses = phrases.listing(sentences.changes(parts, wording))
    firm = parts.steps["firm"].any() or (parts.trend is not None and parts.trend.firm)
    grade = sentences.grade(firm)
    # A month or a season is known by its first word.
    names = [e.name.split()[0] if e.family == "seasons" else in_sentence(e.name) for e in others]
    too = phrases.listing(names) if len(names) < 7 else f"{len(names)} others"
    what = f"{in_sentence(lead.name)} {clauses} ({grade})"
    sentence = f"{title} changed: {what}{f'; {too} changed too' if others else ''}."
    if lead.family == "mean":
        sentence = phrases.sentence(what)
    return Answer(lead.family, title, lead.key, grade, f"{lead.name} {clauses}", sentence)


def _terms(parts: Parts) -> int:
    """How many steps and slopes it takes to tell; the simplest account speaks first."""
    return len(parts.steps) + (0 if parts.trend is None else 1 + (parts.trend.bend is not None))
