"""The example files that the manual and `--help` use."""

from __future__ import annotations

from pathlib import Path

from certify.values.display import listing
from certify.values.errors import InputError
from certify.values.files import PathLike, write_atomically

# setup.py copies the repository's examples/ into the package under this name.
_INSTALLED = Path(__file__).parents[1] / "example_data"
_IN_CHECKOUT = Path(__file__).parents[2] / "examples"


def examples(folder: PathLike = "examples", *, overwrite: bool = False) -> list[Path]:
    """Write the example files into a folder, which is made if need be, and return their paths.

    If a file of the same name is there and differs, nothing is written unless `overwrite` is set.
    """
    home = _INSTALLED if _INSTALLED.is_dir() else _IN_CHECKOUT
    sources = sorted(path for path in home.rglob("*") if path.is_file())
    contents = {Path(folder, path.relative_to(home)): path.read_bytes() for path in sources}
    try:
        stale = [path for path, content in contents.items() if not _holds(path, content)]
        if not overwrite and (own := [str(p) for p in stale if p.exists() or p.is_symlink()]):
            cause = "would be lost, so nothing was written; --overwrite allows that"
            raise InputError("", f"your own {listing(own)} {cause}")
        for path in stale:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, contents[path])
    except OSError as error:
        why = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(str(error.filename), f"cannot be written: {why}") from None
    return list(contents)


def _holds(path: Path, content: bytes) -> bool:
    return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
