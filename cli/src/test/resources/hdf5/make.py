"""Writes the HDF5 files in this folder. Run it here, with numpy and h5py."""

import ctypes
import gzip
import io
from pathlib import Path
from typing import Any

import h5py
import numpy as np

RAMP = np.arange(1, 106, dtype="<f4").reshape(7, 5, 3)
EDGES = (2, 2, 2)


def properties(*filters: str) -> h5py.h5p.PropDCID:
    """Chunks that overhang every edge, with filters in an order that h5py would not choose."""
    plist = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    plist.set_chunk(EDGES)
    for name in filters:
        if name == "lzf":
            plist.set_filter(h5py.h5z.FILTER_LZF, h5py.h5z.FLAG_OPTIONAL)
        else:
            getattr(plist, "set_" + name)()
    return plist


def sound() -> dict[str, dict[str, Any]]:
    """The names say which index the latest format uses. The earliest has B-trees of version 1."""
    early = properties()
    early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    compact = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    compact.set_layout(h5py.h5d.COMPACT)
    packed = {"compression": "gzip", "shuffle": True, "fletcher32": True}
    return {
        "compact": {"dcpl": compact},
        "single": {"chunks": RAMP.shape, **packed},
        "implicit": {"dcpl": early, "chunks": EDGES, "maxshape": (8, 7, 5)},
        "fixed_wider": {"chunks": EDGES, "maxshape": (7, 8, 8), **packed},
        "fixed_paged": {"chunks": (4, 5, 2), "maxshape": (7, 5, 2100)},
        "extensible_first": {"chunks": (1, 2, 2), "maxshape": (None, 40, 9), **packed},
        "extensible_middle": {"chunks": EDGES, "maxshape": (9, None, 3)},
        "extensible_last": {"chunks": EDGES, "maxshape": (7, 5, None)},
        "extensible_paged": {"chunks": (4, 5, 3), "maxshape": (None, 700_000, 3)},
        "tree": {"chunks": (1, 1, 1), "maxshape": (None, None, 3)},
        "tree_filtered": {"chunks": EDGES, "maxshape": (None, 6, None), **packed},
        "filter_passed_over": {"chunks": (1, 1, 3), "compression": "lzf", "fletcher32": True},
        "checksum_first": {"dcpl": properties("fletcher32", "shuffle", "lzf"), "chunks": EDGES},
    }


def unwritten(file: h5py.File) -> None:
    """Configurations 2, 3 and 6 are never written."""
    for name, options in {
        "contiguous": {},
        "fixed": {"chunks": (1, 5, 3)},
        "extensible": {"chunks": EDGES, "maxshape": (None, 5, 3)},
        "filled": {"chunks": (4, 5, 3), "fillvalue": -1},
        "nan": {"fillvalue": np.nan},
    }.items():
        dataset = file.create_dataset("unwritten/" + name, RAMP.shape, "<f4", **options)
        dataset[:2], dataset[4:6] = RAMP[:2], RAMP[4:6]
    partly = file.create_dataset("unwritten/partly", RAMP.shape, "<f4", chunks=(1, 2, 3))
    partly[:, 2:] = RAMP[:, 2:]
    partly[:2], partly[4:6] = RAMP[:2], RAMP[4:6]


def unreadable(file: h5py.File) -> None:
    layout = h5py.VirtualLayout(RAMP.shape, "<f4")
    layout[...] = h5py.VirtualSource(".", "compact", RAMP.shape)
    file.create_virtual_dataset("virtual", layout)
    file.create_dataset("external", RAMP.shape, "<f4", external=[("ramp.raw", 0, RAMP.nbytes)])
    file.create_dataset("scaled", data=RAMP, scaleoffset=2)
    file["soft"] = h5py.SoftLink("/nowhere")
    file["elsewhere"] = h5py.ExternalLink("other.h5", "/phi")


def bare_edges(file: h5py.File) -> None:
    """h5py has no switch for leaving the chunks at the edges unfiltered."""
    plist = properties("shuffle")
    ctypes.CDLL(h5py.h5p.__file__).H5Pset_chunk_opts(ctypes.c_int64(plist.id), 2)
    space = h5py.h5s.create_simple(RAMP.shape)
    made = h5py.h5d.create(file.id, b"bare_edges", h5py.h5t.IEEE_F32LE, space, dcpl=plist)
    h5py.Dataset(made)[...] = RAMP


def large_group() -> None:
    """Names that fill a heap of several levels, as those of 30,000 datasets would."""
    memory = io.BytesIO()
    with h5py.File(memory, "w", libver="latest") as file:
        for number in range(300):
            file[f"{number:02000}"] = h5py.SoftLink("/phi")
        file["phi" * 667] = RAMP
    Path("large_group.h5.gz").write_bytes(gzip.compress(memory.getvalue(), mtime=0))


def main() -> None:
    for version in ("earliest", "latest"):
        with h5py.File(Path(version + ".h5"), "w", libver=version) as file:
            for name, options in sound().items():
                file.create_dataset(name, data=RAMP, **options)
            file["real"] = np.dtype(">f8")
            file.create_dataset("named_type", data=RAMP, dtype=file["real"])
            file.create_dataset("checked", data=RAMP + 1000, chunks=(2, 5, 3), fletcher32=True)
            bare_edges(file)
            unwritten(file)
            unreadable(file)
    with h5py.File("draws.h5", "w") as file:
        file["phi"], file["log_q"] = RAMP, -np.arange(7.0)
    large_group()


if __name__ == "__main__":
    main()
