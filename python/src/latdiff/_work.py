"""Where work lies, and how arrays reach Java."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from importlib import metadata
from pathlib import Path
from typing import Any, Union, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._call import flags
from ._errors import BadInputError, LatdiffError
from ._java import JARS

PathLike = Union[str, "os.PathLike[str]"]

try:
    VERSION = metadata.version("latdiff")
except metadata.PackageNotFoundError:
    VERSION = "unknown"


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def absolute(path: PathLike) -> Path:
    if not is_path(path):
        raise BadInputError(f"a {type(path).__name__} is not a path, an ensemble or a model")
    return Path(os.path.abspath(os.path.expanduser(path)))


def paths(value: object) -> list[Path]:
    """One path or several, in any container. Those that come in no order are sorted."""
    if isinstance(value, (Set, Iterator)):
        return sorted(map(absolute, value))
    if isinstance(value, Iterable) and not is_path(value):
        return [absolute(each) for each in value]
    return [absolute(cast(PathLike, value))]


def names_files(value: object) -> bool:
    """Whether this is for ``paths``, and not an array."""
    if isinstance(value, (list, tuple)) or (isinstance(value, np.ndarray) and value.ndim == 1):
        return any(map(is_path, value))
    return is_path(value) or isinstance(value, (Set, Iterator))


def file_or_name(value: PathLike) -> str:
    """A bare word that names no file is left for Java, which knows the shipped ones."""
    bare = isinstance(value, str) and value == Path(value).name and not os.path.exists(value)
    return str(value if bare else absolute(value))


def _home() -> Path:
    home = absolute(os.environ.get("LATDIFF_WORK", "latdiff-work"))
    try:
        home.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise LatdiffError(
            f"cannot make {home} ({error.strerror}); set LATDIFF_WORK to a directory for the work"
        ) from None
    return home


@functools.lru_cache(maxsize=None)
def _program() -> list[bytes]:
    """Another build may have other defaults under the same version, and so does other work."""
    return [_contents(str(jar)) for jar in sorted(JARS.glob("latdiff-*.jar"))]


def _contents(source: str) -> bytes:
    """A digest of a file, of an ensemble by its description, or of a directory by what it holds.

    Anything else counts by name.
    """
    file = Path(source, "meta.json") if os.path.isdir(source) else Path(source)
    digest = hashlib.sha256()
    if os.path.isdir(source) and not os.path.isfile(file):
        with contextlib.suppress(OSError):
            for entry in sorted(Path(source).iterdir()):
                if os.path.isfile(entry) or os.path.isfile(entry / "meta.json"):
                    digest.update(os.fsencode(entry.name) + _contents(str(entry)))
    try:
        with open(file, "rb") as stream:
            for piece in iter(lambda: stream.read(1 << 20), b""):
                digest.update(piece)
    except (OSError, ValueError):
        digest.update(os.fsencode(source))
    return digest.digest()


def place(
    output: PathLike | None, step: str, inputs: Sequence[str], settings: Mapping[str, Any]
) -> Path:
    """The output that was given, or else one named after all that decides it.

    So the same call finds its work again, whether that is finished or was interrupted.
    """
    if output is not None:
        return absolute(output)
    deciding = {
        name: _contents(os.fspath(value)).hex() if isinstance(value, os.PathLike) else value
        for name, value in settings.items()
        if name != "threads"
    }
    digest = hashlib.sha256(repr([_program(), sorted(flags(deciding))]).encode())
    for source in inputs:
        digest.update(_contents(source))
    ending = {"train": ".safetensors", "improve": ".safetensors", "report": ".html"}.get(step, "")
    return _home() / f"{step}-{digest.hexdigest()[:16]}{ending}"


def numbers(name: str, values: ArrayLike) -> NDArray[Any]:
    """An array of numpy, JAX or PyTorch, or a list of lists, as numpy's."""
    if callable(values):
        raise BadInputError(f"{name} is a function; call it on the fields, and give the array")
    try:
        array = np.asarray(values)
    except (TypeError, ValueError, RuntimeError) as error:
        raise BadInputError(f"{name} is not an array of numbers: {error}") from None
    if array.dtype.kind not in "biufc":
        raise BadInputError(f"{name} has the dtype {array.dtype}; give an array of numbers")
    if isinstance(values, np.ma.MaskedArray) and np.any(values.mask):
        raise BadInputError(f"{name} has masked entries, which would count; remove or fill them")
    return array.astype(np.float64) if array.dtype.kind == "b" else array


class Files:
    """Arrays as files, for the length of one call."""

    def __init__(self, directory: Path) -> None:
        self.directory = directory
        self.aliases: dict[str, str] = {}

    def of(self, name: str, values: ArrayLike | PathLike) -> Path:
        """Saves an array, which messages then call by this name. A path stands for itself."""
        if isinstance(values, (str, os.PathLike)):
            return absolute(values)
        file = self.directory / f"{len(self.aliases)}.npy"
        array = numbers(name, values)
        try:
            np.save(file, array)
        except OSError as error:
            raise LatdiffError(
                f"cannot write {name} to {file} ({error}); make room, or point TMPDIR and"
                " LATDIFF_WORK elsewhere"
            ) from None
        self.aliases[str(file)] = name
        return file

    def optional(self, name: str, values: ArrayLike | PathLike | None) -> Path | None:
        return None if values is None else self.of(name, values)


@contextlib.contextmanager
def files(large: bool = False) -> Iterator[Files]:
    """Large arrays go beside the work, since the system's own place for them may be in memory."""
    with tempfile.TemporaryDirectory(prefix="arrays-", dir=_home() if large else None) as directory:
        yield Files(Path(directory).absolute())
