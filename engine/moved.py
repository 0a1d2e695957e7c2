"""Keeping released modules importable under the names that they had."""

import importlib
import sys
from collections.abc import Mapping
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType


class _Redirection(MetaPathFinder, Loader):
    def __init__(self, homes: Mapping[str, str]) -> None:
        self._homes = homes

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in self._homes else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self._homes[module.__name__])


def redirect(package: str, homes: Mapping[str, str]) -> None:
    """Importing one of the `package`'s old names gives the very module that is at its new home."""
    full = {f"{package}.{old}": f"{package}.{new}" for old, new in homes.items()}
    sys.meta_path.append(_Redirection(full))
