"""How long is the record's memory? Order selection by CCIC, after Xie et al. (2022)."""

from ..account import Parts, separate
from .arma import ArmaFit, fit_arma, theoretical_r
from .correlogram import Correlogram, autocorrelation, ljung_box
from .criteria import OrderSelection, select_order
from .experiments import (
    accuracy_experiment,
    correlation_experiment,
    factor_experiment,
    signal_to_noise_experiment,
)
from .procedure import Dependence, examine
from .stationarity import stationarity_tests

__all__ = [
    "ArmaFit",
    "Correlogram",
    "Dependence",
    "OrderSelection",
    "Parts",
    "accuracy_experiment",
    "autocorrelation",
    "correlation_experiment",
    "examine",
    "factor_experiment",
    "fit_arma",
    "ljung_box",
    "select_order",
    "separate",
    "signal_to_noise_experiment",
    "stationarity_tests",
    "theoretical_r",
]
