"""Imports a file of claims so that it finds its own neighbours, and not another folder's of the same name."""

import importlib
import importlib.util
import sys
import sysconfig
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

from verify.language.policy import BUILT_IN

OUR_PACKAGES = ("verify", "reference_solvers", BUILT_IN.name)
LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


class _Neighbours:
    """Finds the modules of one folder first. Those of other folders that have the same names are set aside."""

    def __init__(self) -> None:
        self.root: Path | None = None
        self.aside: dict[Path, dict[str, ModuleType]] = {}  # by the folder that they came from

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        return self._own(name) if path is None else None

    def turn_to(self, root: Path) -> None:
        if root == self.root:
            return
        self.root = root
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)
        if str(root) not in sys.path:
            sys.path.append(str(root))
        for name in {entry.stem for entry in root.iterdir()}.intersection(sys.modules):
            if self._own(name) and (home := _home(sys.modules[name])) != root:
                family = [other for other in sys.modules if other.partition(".")[0] == name]
                self.aside.setdefault(home, {}).update({other: sys.modules.pop(other) for other in family})
        sys.modules.update(self.aside.pop(root, {}))

    def _own(self, name: str) -> ModuleSpec | None:
        """A neighbour hides no library. A folder with no __init__.py counts only if it holds Python files."""
        if name in sys.stdlib_module_names or name in OUR_PACKAGES or not self.root:
            return None
        spec = PathFinder.find_spec(name, [str(self.root)])
        if spec and not spec.origin:
            spec = ModuleSpec(name, None, is_package=True) if any((self.root / name).glob("*.py")) else None
            (spec.submodule_search_locations if spec else []).append(str(self.root / name))  # type: ignore[union-attr]
        return spec if spec and not PathFinder.find_spec(name, list(LIBRARIES)) else None


_neighbours = _Neighbours()
_scripts: dict[Path, ModuleType] = {}


def import_file(path: Path) -> ModuleType:
    """Call it again before the file's claims are checked, since they may import a neighbour only then."""
    root, parts = path.parent, [path.stem]
    while (root / "__init__.py").exists():
        root, parts = root.parent, [root.name, *parts]
    is_ours = any(path.is_relative_to(BUILT_IN.with_name(name)) for name in OUR_PACKAGES)
    if len(parts) > 1 and parts[0] in OUR_PACKAGES and not is_ours:
        raise ImportError(f"its package has the name of one of lemmacheck's, {parts[0]}; rename the folder")
    if not is_ours:
        _neighbours.turn_to(root)
    if len(parts) == 1:
        return _import_script(path)
    if Path(importlib.import_module(parts[0]).__file__ or "").resolve().parent != root / parts[0]:
        raise ImportError(f"its package has the name of another, {parts[0]}; rename the folder")
    return importlib.import_module(".".join(parts).removesuffix(".__init__"))


def _import_script(path: Path) -> ModuleType:
    """Under a name of its own, since the file's may be taken: numbers.py, say."""
    name = f"claims_in_{path.stem}".replace(".", "_")
    if path not in _scripts:
        spec = importlib.util.spec_from_file_location(name, path)
        if not spec or not spec.loader:
            raise ImportError("this is not a Python file")
        sys.modules[name] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        _scripts[path] = module
    sys.modules[name] = _scripts[path]
    return _scripts[path]


def _home(module: ModuleType) -> Path:
    """The folder in which a top-level module or package lies."""
    return Path(next(iter(getattr(module, "__path__", ())), getattr(module, "__file__", None) or "")).resolve().parent
