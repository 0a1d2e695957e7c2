"""A page's verdict on memory set against the diagnosis, with the reason for any difference."""

from .. import timeaxis
from ..account import Hurst
from ..account.sentences import summary
from ..dependence import Dependence, Parts
from ..text import phrases
from .result import Diagnosis


def hurst_check(diagnosis: Diagnosis | None, result: Hurst) -> str:
    if diagnosis is None or (own := diagnosis.hurst) is None:
        return ""
    parts = diagnosis.parts
    if own.is_long == result.is_long and abs(own.value - result.value) < 0.05:
        return "The diagnosis agrees."
    verdict = f"{'long' if own.is_long else 'no long'} memory (H = {own.value:.2f})"
    if parts.components.columns.empty or not result.series.index.equals(parts.series.index):
        return f"The diagnosis finds {verdict}, because it uses another time step."
    removed = [summary(parts)] if parts.change.grade else []
    removed += ["a cycle"] if len(parts.cycles) or "season" in parts.components else []
    return (
        f"The diagnosis finds {verdict}, because it also finds {phrases.listing(removed)}, and"
        " removes cycles and firm changes before it measures memory."
    )


def correlogram_check(diagnosis: Diagnosis | None, removed: bool) -> str:
    """What the diagnosis makes of the memory, and what else in the record can pass for it."""
    if diagnosis is None:
        return ""
    parts = diagnosis.parts
    memory = _memory_found(diagnosis)
    others = [summary(parts)] if parts.change.grade else []
    if len(parts.cycles):
        others.append("a cycle")
    if removed or not others:
        return f"The diagnosis, which tests the lags together, finds {memory}."
    return (
        f"The diagnosis finds {phrases.listing(others)}, which can pass for memory here. Beside"
        f" that, it finds {memory}."
    )


def dependence_check(diagnosis: Diagnosis | None, parts: Parts, result: Dependence) -> str:
    """`parts` are what the page removed, and `result` is the model that it ended on."""
    if diagnosis is None:
        return ""
    sentences = []
    if list(parts.components) != list(diagnosis.parts.components):
        sentences.append(
            f"The diagnosis finds {summary(diagnosis.parts)}, because its span, time step or"
            " settings differ."
        )
    found, memory = any(result.order), _memory_found(diagnosis)
    if diagnosis.hurst is not None and diagnosis.hurst.is_long:
        sentences.append(
            f"The diagnosis finds long memory (H = {diagnosis.hurst.value:.2f}), because it also"
            " tries models that these short ones can only imitate."
        )
    elif found and not diagnosis.structure[-1].found:
        sentences.append(f"The diagnosis finds {memory}, because it tests more strictly, at 2%.")
    elif not found and diagnosis.structure[-1].found:
        sentences.append(f"The diagnosis finds {memory}, because its span or settings differ.")
    return " ".join(sentences)


def _memory_found(diagnosis: Diagnosis) -> str:
    """`no memory from year to year`. The step is named, as the months may have a memory too."""
    step = timeaxis.step_of(diagnosis.parts.series.index).name
    memory = "memory" if diagnosis.structure[-1].found else "no memory"
    return f"{memory} from {step} to {step}" if step.isalpha() else memory
