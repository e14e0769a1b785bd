"""Fields for other programs."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import _work
from ._call import call
from ._work import PathLike


def export(
    ensemble: PathLike | Iterable[PathLike],
    output: PathLike | None = None,
    *,
    format: str | None = None,
    **settings: Any,
) -> Path:
    """Writes each field of a four-dimensional SU(N) ensemble as a "nersc" or an "ildg" file.

    Returns their directory.
    """
    inputs = [str(shard) for shard in _work.paths(ensemble)]
    settings = {"format": format, **settings}
    directory = _work.place(output, "export", inputs, settings)
    call("export", inputs, {**settings, "output": directory})
    return directory
