"""Maximum-likelihood coefficients of a multiplicative seasonal ARMA model."""

from dataclasses import dataclass

import numpy as np

from ..inputs.errors import InputError
from ..inputs.progress import Progress, open_ended
from ..inputs.series import FloatArray
from ..text.phrases import raised
from .lags import Order, lags_of, order_text
from .likelihood import Innovations, innovations

# The largest inverse root that a polynomial with single lags may have.
_LARGEST_ROOT = 0.9999


@dataclass(frozen=True)
class Structure:
    """The orders, of which p, d and q may be tuples of single lags.

    Coefficients are listed φ, θ, Φ, Θ, each with a minus sign in its polynomial.
    """

    p: Order
    d: Order
    q: Order
    seasonal_p: int = 0
    seasonal_d: int = 0
    seasonal_q: int = 0
    season: int = 1

    def __str__(self) -> str:
        seasonal = (self.seasonal_p, self.seasonal_d, self.seasonal_q)
        return f"ARIMA({', '.join(map(order_text, (self.p, self.d, self.q)))})" + (
            f"{seasonal}[{self.season}]" if any(seasonal) else ""
        )

    @property
    def sizes(self) -> tuple[int, int, int, int]:
        """The numbers of coefficients φ, θ, Φ and Θ."""
        return len(lags_of(self.p)), len(lags_of(self.q)), self.seasonal_p, self.seasonal_q

    @property
    def terms(self) -> list[str]:
        """Each coefficient's letter and lag, such as `φ2`."""
        orders = (self.p, self.q, self.seasonal_p, self.seasonal_q)
        return [
            f"{letter}{lag}"
            for letter, order in zip("φθΦΘ", orders, strict=True)
            for lag in lags_of(order)
        ]

    @property
    def has_single_lags(self) -> bool:
        return any(isinstance(order, tuple) for order in (self.p, self.d, self.q))

    @property
    def equation(self) -> str:
        """The model as Wang et al. write it (Eqs. 4, 6 and 11), such as `(1 − φ2·B²) y = u`."""

        def factor(letter: str, order: Order, spacing: int) -> str:
            terms = "".join(f" − {letter}{k}·{_shift(k * spacing)}" for k in lags_of(order))
            return f"(1{terms})" if terms else ""

        left = factor("φ", self.p, 1) + factor("Φ", self.seasonal_p, self.season)
        left += "".join(f"(1 − {_shift(lag)})" for lag in self._difference_lags)
        right = factor("θ", self.q, 1) + factor("Θ", self.seasonal_q, self.season)
        return f"{left} y = ".lstrip() + f"{right} u".lstrip()

    @property
    def has_mean(self) -> bool:
        return not (self.d or self.seasonal_d)

    @property
    def differencing(self) -> FloatArray:
        """(1 − B)ᵈ·(1 − Bˢ)ᴰ (Eqs. 5 and 6 of Wang et al.)."""
        polynomial = np.ones(1)
        for lag in self._difference_lags:
            polynomial = np.convolve(polynomial, _polynomial(np.ones(1), lag))
        return polynomial

    def split(self, coefficients: FloatArray) -> list[FloatArray]:
        p, q, big_p, _ = self.sizes
        a, b, c = p, p + q, p + q + big_p
        return [coefficients[:a], coefficients[a:b], coefficients[b:c], coefficients[c:]]

    def polynomials(self, coefficients: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The full AR and MA polynomials: φ(B)·Φ(Bˢ) and θ(B)·Θ(Bˢ) in Eq. 6 of Wang et al."""
        phi, theta, big_phi, big_theta = self.split(coefficients)
        ar, ma = _operator(phi, self.p), _operator(theta, self.q)
        return (
            np.convolve(ar, _polynomial(big_phi, self.season)) if self.seasonal_p else ar,
            np.convolve(ma, _polynomial(big_theta, self.season)) if self.seasonal_q else ma,
        )

    def whiten(
        self, w: FloatArray, coefficients: FloatArray, mean: float | None = None
    ) -> Innovations:
        return innovations(w, *self.polynomials(coefficients), mean if self.has_mean else 0.0)

    @property
    def _difference_lags(self) -> tuple[int, ...]:
        ordinary = self.d if isinstance(self.d, tuple) else (1,) * self.d
        return ordinary + (self.season,) * self.seasonal_d


def maximise(
    w: FloatArray,
    structure: Structure,
    start: FloatArray | None,
    tolerance: float,
    progress: Progress | None = None,
) -> FloatArray:
    """The coefficients of greatest likelihood for the differenced series `w`.

    AR terms are searched as partial autocorrelations, which keeps them stationary. MA terms are
    free, since a root and its inverse have the same likelihood, and are made invertible after.
    Both devices would fill the gaps between single lags. Such terms are searched as they are, and
    are drawn back, at a cost, when a root crosses the unit circle.
    """
    from scipy.optimize import minimize

    if not sum(structure.sizes):
        return np.empty(0)
    advance = open_ended(progress, 40)

    def coefficients(free: FloatArray) -> tuple[FloatArray, float]:
        """The coefficients at a point of the search, and how far they were drawn back."""
        phi, theta, big_phi, big_theta = structure.split(free)
        ar_excess = ma_excess = 0.0
        if isinstance(structure.p, tuple):
            phi, ar_excess = _drawn_back(phi, structure.p)
        else:
            phi = _from_partials(phi)
        if isinstance(structure.q, tuple):
            theta, ma_excess = _drawn_back(theta, structure.q)
        joined = np.concatenate([phi, theta, _from_partials(big_phi), big_theta])
        return joined, ar_excess + ma_excess

    def cost(free: FloatArray) -> float:
        try:
            admissible, excess = coefficients(free)
            return excess - structure.whiten(w, admissible).log_likelihood / len(w)
        except np.linalg.LinAlgError:
            return 1e3

    def cost_and_slope(free: FloatArray) -> tuple[float, FloatArray]:
        advance()
        here = cost(free)
        return here, np.array(
            [cost(free + 1e-7 * axis) - here for axis in np.eye(len(free))]
        ) / 1e-7

    phi, theta, big_phi, big_theta = structure.split(
        np.zeros(sum(structure.sizes)) if start is None else start
    )
    if not isinstance(structure.p, tuple):
        phi = _to_partials(phi)
    # On the unit circle the slope is zero whether or not the peak is there, so start inside it.
    first = np.concatenate([phi, 0.97 * theta, _to_partials(big_phi), 0.97 * big_theta])
    limits = np.repeat([4.5, 6, 4.5, 6], structure.sizes)
    options = {"ftol": tolerance, "gtol": 1e-7, "maxiter": 150}
    best = minimize(
        cost_and_slope,
        first,
        jac=True,
        method="L-BFGS-B",
        bounds=np.column_stack([-limits, limits]),
        options=options,
    )
    if best.fun >= 1e3:
        raise InputError(f"{structure} could not be fitted. Choose lower orders.")
    phi, theta, big_phi, big_theta = structure.split(coefficients(best.x)[0])
    if not isinstance(structure.q, tuple):
        theta = _invertible(theta)
    return np.concatenate([phi, theta, big_phi, _invertible(big_theta)])


def standard_errors(
    w: FloatArray, structure: Structure, coefficients: FloatArray, mean: float
) -> FloatArray:
    """From the likelihood's curvature, the mean's last. NaN where that is not a clear peak."""
    point = np.append(coefficients, mean) if structure.has_mean else coefficients
    steps = 1e-3 * np.eye(len(point))

    def height(at: FloatArray) -> float:
        return structure.whiten(w, at[: len(coefficients)], at[-1]).log_likelihood

    try:
        curvature = [
            [
                height(point + a - b)
                + height(point - a + b)
                - height(point + a + b)
                - height(point - a - b)
                for b in steps
            ]
            for a in steps
        ]
        variances = np.diag(np.linalg.inv(np.reshape(curvature, steps.shape) / 4e-6))
    except np.linalg.LinAlgError:
        return np.full(len(point), np.nan)
    return np.sqrt(np.where(variances > 0, variances, np.nan))


def _polynomial(coefficients: FloatArray, lag: int) -> FloatArray:
    """1 − c₁B − c₂B² − …, with B a shift by `lag` (Eqs. 2 and 3 of Wang et al.)."""
    polynomial = np.zeros(len(coefficients) * lag + 1)
    polynomial[0], polynomial[lag::lag] = 1, -coefficients
    return polynomial


def _operator(coefficients: FloatArray, order: Order) -> FloatArray:
    """φ(B) or θ(B), which is zero between single lags."""
    if not isinstance(order, tuple):
        return _polynomial(coefficients, 1)
    polynomial = np.zeros(order[-1] + 1)
    polynomial[0], polynomial[list(order)] = 1, -coefficients
    return polynomial


def _drawn_back(coefficients: FloatArray, lags: tuple[int, ...]) -> tuple[FloatArray, float]:
    """Coefficients with no inverse root above `_LARGEST_ROOT`, and the excess that was removed.

    Multiplying the coefficient at each lag k by λᵏ multiplies every inverse root by λ.
    """
    largest = float(np.abs(np.roots(_operator(coefficients, lags))).max())
    if largest <= _LARGEST_ROOT:
        return coefficients, 0.0
    return coefficients * (_LARGEST_ROOT / largest) ** np.array(lags), largest - _LARGEST_ROOT


def _shift(lag: int) -> str:
    return "B" if lag == 1 else f"B{raised(lag)}"


def _from_partials(free: FloatArray) -> FloatArray:
    phi = np.tanh(free)
    for k in range(1, len(phi)):
        phi[:k] -= phi[k] * phi[:k][::-1]
    return phi


def _to_partials(coefficients: FloatArray) -> FloatArray:
    phi = coefficients.copy()
    for k in range(len(phi) - 1, 0, -1):
        phi[k] = np.clip(phi[k], -0.99, 0.99)
        phi[:k] = (phi[:k] + phi[k] * phi[:k][::-1]) / (1 - phi[k] ** 2)
    return np.arctanh(np.clip(phi, -0.99, 0.99))


def _invertible(theta: FloatArray) -> FloatArray:
    roots = np.roots(_polynomial(theta, 1)).astype(complex)
    outside = np.abs(roots) > 1
    roots[outside] = 1 / roots[outside].conj()
    return -np.poly(roots)[1:].real if outside.any() else theta
