"""Wavelets, after Li et al. (2022) and Torrence and Compo (1998)."""

from .catalogue import DISCRETE, SYSTEMS
from .choice import WaveletChoice, choose_wavelet
from .continuous import Scalogram, cwt
from .discrete import Multiresolution, modwt
from .mothers import Mother, mother
from .variance import variance_changes

__all__ = [
    "DISCRETE",
    "SYSTEMS",
    "Mother",
    "Multiresolution",
    "Scalogram",
    "WaveletChoice",
    "choose_wavelet",
    "cwt",
    "modwt",
    "mother",
    "variance_changes",
]
