"""What comes next? Forecasts after Wang et al. and Sun and Li (2017), and their rivals."""

from .backtesting import Backtest, backtest
from .cluster import ClusterModel, cluster_arima
from .holdout import HoldOut, hold_out
from .identification import auto_arima
from .methods import METHODS, forecast
from .result import Forecast
from .sarima import Arima, arima
from .singular import SsaModel, ssa_forecast, ssa_model
from .yearly import monthly_models

__all__ = [
    "METHODS",
    "Arima",
    "Backtest",
    "ClusterModel",
    "Forecast",
    "HoldOut",
    "SsaModel",
    "arima",
    "auto_arima",
    "backtest",
    "cluster_arima",
    "forecast",
    "hold_out",
    "monthly_models",
    "ssa_forecast",
    "ssa_model",
]
