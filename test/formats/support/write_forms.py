"""Writes one recording in every form, with NumPy, SciPy, h5py and Python's own tar and zip.

Usage: write_forms.py FOLDER. FOLDER/forms.json lists, for each form, its files, the hints that it needs, and its
tolerance. FOLDER/expected.bin must hold the recording: complex64 [samples][channels], within full scale.
"""

import hashlib
import json
import os
import struct
import sys
import tarfile
import zipfile

import h5py
import numpy as np
import scipy.io

SAMPLES, CHANNELS = 300, 3
os.chdir(sys.argv[1])
x = np.fromfile("expected.bin", "c8").reshape(SAMPLES, CHANNELS)
pairs = np.stack([x.real, x.imag], axis=-1)
shorts = np.round(pairs * 2**15).astype("<i2")
forms = {}


def form(name, *files, tolerance=0, real=False, **hints):
    forms[name] = {"files": files or [name], "hints": hints, "tolerance": tolerance, "real": real}


def write_json(path, value):
    with open(path, "w") as file:
        json.dump(value, file)


def sha512(path):
    with open(path, "rb") as file:
        return hashlib.sha512(file.read()).hexdigest()


def sigmf(base, data, datatype="cf32_le"):
    data.tofile(f"{base}.sigmf-data")
    fields = {"datatype": datatype, "version": "1.2.5", "num_channels": data.shape[1]}
    fields["sha512"] = sha512(f"{base}.sigmf-data")
    header = {f"core:{key}": value for key, value in fields.items()}
    write_json(f"{base}.sigmf-meta", {"global": header, "captures": [], "annotations": []})
    return [f"{base}.sigmf-meta", f"{base}.sigmf-data"]


def mat73(path, arrays, **storage):
    """As MATLAB lays it out: a text header, dimensions reversed, and a class on each variable."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, (matlab_class, value) in arrays.items():
            file.create_dataset(name, data=value.T, **storage).attrs["MATLAB_class"] = np.bytes_(matlab_class)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def record(value, part):
    return np.ascontiguousarray(value, part).view([("real", part), ("imag", part)])[..., 0]


def write_sigmf():
    for name in "f32 f64 i32 i16 u32 u16 i8 u8".split():
        bits = int(name[1:])
        half = 2 ** (bits - 1)
        values = pairs if name[0] == "f" else np.round(pairs.astype("f8") * half) + (name[0] == "u") * half
        for suffix, order in {"_le": "<", "_be": ">"}.items() if bits > 8 else [("", "|")]:
            stored = values.astype(f"{order}{name[0]}{bits // 8}")
            for letter, data in ("c", stored), ("r", stored[..., 0]):
                datatype = letter + name + suffix
                tolerance = 0 if name[0] == "f" else max(0.5 / half, 2**-24)
                form(sigmf(datatype, data, datatype)[0], tolerance=tolerance, real=letter == "r")
    form("cf32_le.sigmf-data")
    form("a pair by its base name", "cf32_le")
    form("both files of a pair", "cf32_le.sigmf-data", "cf32_le.sigmf-meta")
    pair = sigmf("mätning 測定 " + "x" * 100, x)
    form("a long name with spaces and other letters", pair[0])

    antennas = [sigmf(f"antenna{i}", x[:, i : i + 1]) for i in range(CHANNELS)]
    form("a SigMF pair per antenna", *[meta for meta, _ in antennas])
    streams = [{"name": meta.split(".")[0], "hash": sha512(meta)} for meta, _ in antennas]
    for name, entries in ("objects", streams), ("tuples", [list(each.values()) for each in streams]):
        write_json(f"{name}.sigmf-collection", {"collection": {"core:version": "1.2.5", "core:streams": entries}})
        form(f"{name}.sigmf-collection")

    layouts = {
        "one": {file: f"one/{file}" for file in pair},
        "set": {file: f"{file.split('.')[0]}/{file}" for file in sum(antennas, [])}
        | {"objects.sigmf-collection": "objects.sigmf-collection", "expected.bin": "notes/extra.bin"},
    }
    for name, members in layouts.items():
        for ending, mode in ("", "w"), (".gz", "w:gz"), (".xz", "w:xz"):
            with tarfile.open(f"{name}.sigmf{ending}", mode, format=tarfile.PAX_FORMAT) as archive:
                for file, path in members.items():
                    archive.add(file, path)
            form(f"{name}.sigmf{ending}")
        for packing, method in ("stored", zipfile.ZIP_STORED), ("deflated", zipfile.ZIP_DEFLATED):
            with zipfile.ZipFile(f"{name}-{packing}.sigmf.zip", "w", method) as archive:
                for file, path in members.items():
                    archive.write(file, path)
            form(f"{name}-{packing}.sigmf.zip")
    with tarfile.open("two.sigmf", "w", format=tarfile.GNU_FORMAT) as archive:
        for file in pair + antennas[0]:
            archive.add(file)
    form("two.sigmf", variable=pair[0].split(".")[0])


def write_headerless():
    form("expected.bin", datatype="cf32_le", channels=CHANNELS)
    for i in range(CHANNELS):
        shorts[:, i].tofile(f"usrp_samples_ch{i}.dat")
    files = [f"usrp_samples_ch{i}.dat" for i in range(CHANNELS)]
    form("UHD shorts, a file per antenna", *files, datatype="ci16_le", tolerance=2**-16)


def write_numpy():
    for way, value in ("tall", x), ("wide", x.T):
        for order in "CF":
            for label, dtype in ("c8-le", "<c8"), ("c8-be", ">c8"), ("c16-le", "<c16"), ("c16-be", ">c16"):
                np.save(f"{way}-{order}-{label}.npy", np.array(value, dtype, order=order))
                form(f"{way}-{order}-{label}.npy")
            for axis in 0, 2:
                np.save(f"{way}-{order}-iq{axis}.npy", np.array(np.stack([value.real, value.imag], axis), order=order))
                form(f"{way}-{order}-iq{axis}.npy")
    np.save("shorts.npy", record(shorts, "<i2"))
    form("shorts.npy", tolerance=2**-16)
    with open("version2.npy", "wb") as file:
        np.lib.format.write_array(file, x, version=(2, 0))
    form("version2.npy")
    for i in range(CHANNELS):
        np.save(f"antenna{i}.npy", x[:, i])
    form("an npy per antenna", *[f"antenna{i}.npy" for i in range(CHANNELS)])
    for name, save in ("plain.npz", np.savez), ("compressed.npz", np.savez_compressed):
        save(name, rate=1e6, note="text", H=x[:CHANNELS, :2], rx=x.T)
        form(name)
    np.savez("two.npz", tx=x[::-1], rx=x)
    form("two.npz", variable="rx")


def write_matlab():
    others = {"fs": 1e6, "note": "text", "setup": {"gain": 3}, "t": np.arange(SAMPLES / 2)}
    for way, value in ("tall", x), ("wide", x.T):
        for packing in "plain", "compressed":
            for label, dtype in ("single", "c8"), ("double", "c16"):
                name = f"{way}-{packing}-{label}.mat"
                scipy.io.savemat(name, others | {"rx": value.astype(dtype)}, do_compression=packing == "compressed")
                form(name)
        parts = np.stack([value.real, value.imag], -1)
        mat73(f"{way}-73.mat", {"rx": ("double", record(parts, "<f8")), "fs": ("double", np.ones((1, 1)))})
        mat73(f"{way}-73-compressed.mat", {"rx": ("single", record(parts, "<f4"))}, chunks=(2, 3), compression="gzip")
        form(f"{way}-73.mat")
        form(f"{way}-73-compressed.mat")
    mat73("shorts-73.mat", {"rx": ("int16", record(shorts, "<i2"))})
    form("shorts-73.mat", tolerance=2**-16)
    with h5py.File("h5py.h5", "w") as file:
        file["rx"] = x.astype(">c8")
    form("h5py.h5")
    scipy.io.savemat("two.mat", {"tx": x[::-1], "rx": x})
    form("two.mat", variable="rx")

    # SciPy writes neither big-endian files nor doubles narrowed to int16, but confirms what this one holds.
    def element(kind, data):
        return struct.pack(">II", kind, len(data)) + data + bytes(-len(data) % 8)

    fields = element(6, struct.pack(">II", 0x806, 0)) + element(5, struct.pack(">II", *x.shape)) + element(1, b"rx")
    fields += b"".join(element(3, shorts[..., part].astype(">i2").tobytes("F")) for part in (0, 1))
    with open("narrowed.mat", "wb") as file:
        file.write(b"MATLAB 5.0 MAT-file".ljust(124) + b"\1\0MI" + element(14, fields))
    assert np.array_equal(scipy.io.loadmat("narrowed.mat")["rx"], shorts @ [1, 1j])


def write_channels():
    """The same values as 150 matrices of 3 by 2."""
    h = x.reshape(-1, 3, 2)
    last = np.moveaxis(h, 0, -1)
    np.save("channels-first.npy", np.asfortranarray(h))
    np.save("channels-last.npy", last)
    scipy.io.savemat("channels-first.mat", {"H": h, "snr": 3})
    scipy.io.savemat("channels-last.mat", {"H": last}, do_compression=True)
    mat73("channels-73.mat", {"H": ("single", record(np.stack([last.real, last.imag], -1), "<f4"))})
    scipy.io.savemat("channels-cube.mat", {"H": np.ones((2, 2, 2))})
    scipy.io.savemat("channels-two.mat", {"down": h[::-1], "up": h})


def write_refused():
    np.save("objects.npy", np.array([{}, {}]))
    np.save("square.npy", x[:CHANNELS])
    scipy.io.savemat("struct.mat", {"capture": {"rx": x}})
    scipy.io.savemat("version4.mat", {"rx": x}, format="4")
    with h5py.File("huge.h5", "w") as file:
        file.create_dataset("rx", (2, 2**36), "c8", chunks=(1, 1024))
    with h5py.File("outside.h5", "w") as file:
        file.create_dataset("rx", x.shape, "c8", external=os.path.abspath("expected.bin"))
    with zipfile.ZipFile("outside.sigmf.zip", "w") as archive:
        archive.writestr("../a.sigmf-meta", "{}")


write_sigmf()
write_headerless()
write_numpy()
write_matlab()
write_channels()
write_refused()
write_json("forms.json", forms)
