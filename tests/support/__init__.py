import pkgutil
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
CERTIFICATES = ROOT / "certificates"


def gathered(package, name):
    """The dictionaries of this name in all modules of a package, merged."""
    modules = pkgutil.iter_modules(import_module(package).__path__, f"{package}.")
    tables = (getattr(import_module(module.name), name, {}) for module in modules)
    return {key: value for table in tables for key, value in table.items()}
