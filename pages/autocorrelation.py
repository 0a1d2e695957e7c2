"""ACF and PACF, with a fitted model's theoretical curves."""

import engine
from engine.dependence.criteria import MODELS
from engine.diagnosis.agreement import correlogram_check
from pages._shell.layout.view import current_view
from pages._shell.widgets import controls

view = current_view()
prepared = view.prepare()
x = prepared.series
side, main = view.layout()
with side:
    lags = controls.slider("autocorrelation.lags", "Lags", 1, min(len(x) // 2, 400), 24)
    orders = side.container()
    removing = controls.toggle(
        "autocorrelation.remove",
        "Remove steps, trend and cycles",
        help="They pass for memory. The Dependence page removes them too.",
    )
    alpha = controls.significance("autocorrelation.alpha", "Level of the band")
if removing:
    parts = view.run("parts", engine.account.separate, x, filled=prepared.estimated)
    x = parts.require_remainder()
result = view.run("result", engine.autocorrelation, x, lags, alpha=alpha)
with orders:
    most = max(min((len(x) - 2) // 4, 12), 0)
    p = controls.slider("autocorrelation.p", "Model order p (AR)", 0, most, 1)
    q = controls.slider("autocorrelation.q", "Model order q (MA)", 0, min(most, 4), 0)

fit, unfit = None, ""
try:
    fit = view.run("fit", engine.dependence.fit_arma, x, p, q)
    # A model that is not stationary has no curves, but the record's own bars are still drawn.
    view.run("curves", fit.correlogram, lags)
except engine.InputError as error:
    unfit = f"No curves are drawn. {error}"
family, reason = result.suggestion()
caveats = []
if prepared.estimated.any():
    caveats.append("Estimates in gaps are smoother than data, and add to the first lags.")
view.finding(
    result.headline,
    result.finding(),
    f"{MODELS[family]} is suggested: {reason}.",
    unfit,
    note=correlogram_check(view.diagnosis(), removing),
    caveats=caveats,
)
with main:
    view.plot(result, fit=None if unfit else fit)

with view.tabs("Values", "Coefficients") as tab:
    if tab == "Values":
        view.table(result.table(), "Correlations by lag")
    elif fit is not None:
        view.table(fit.coefficients(), "Coefficients (θ has the minus sign, opposite to R's)")
