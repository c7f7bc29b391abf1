"""Writes one flow with VTK, NumPy and h5py in many ways, and prints as JSON what each file should be read as."""
import itertools
import json
import zipfile

import h5py
import numpy
from vtkmodules import vtkCommonDataModel as model, vtkIOLegacy as legacy, vtkIOXML as xml
from vtkmodules.vtkFiltersCore import vtkAppendFilter, vtkResampleToImage
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray

files = []


def expect(name, cells, values, **more):
    flat = {key: array.ravel().tolist() for key, array in values.items()}
    domain = [[-1, 1], [2, 3]][: len(cells)]
    files.append({"name": name, "domain": domain, "cells": cells, "values": flat, "points": "cells", "columns": {}, **more})


def flow(counts):
    """Of shape (ny, nx), in values that single precision and six digits hold exactly."""
    k = numpy.arange(numpy.prod(counts), dtype=float).reshape(counts[::-1])
    return {"rho": 1 + k / 4, "u": k / 2 - 3, **({"v": 5 - k} if len(counts) == 2 else {}), "p": 40 - k}


def faces_of(cells):
    return [numpy.linspace(low, high, n + 1) for (low, high), n in zip([(-1, 1), (2, 3)], cells)]


def named(name, values):
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    return array


def dataset(kind, faces, values, on_points):
    axes = [*faces, *[numpy.zeros(1)] * (3 - len(faces))]
    grid = getattr(model, f"vtk{kind}")()
    grid.SetDimensions(*map(len, axes))
    if kind == "ImageData":
        grid.SetOrigin(*[axis[0] for axis in axes])
        grid.SetSpacing(*[axis[1] - axis[0] if len(axis) > 1 else 1 for axis in axes])
    elif kind == "RectilinearGrid":
        for letter, axis in zip("XYZ", axes):
            getattr(grid, f"Set{letter}Coordinates")(named(letter, axis))
    else:
        grid.SetPoints(vtkPoints())
        for z, y, x in itertools.product(*axes[::-1]):
            grid.GetPoints().InsertNextPoint(x, y, z)
    data, u = grid.GetPointData() if on_points else grid.GetCellData(), values["u"].ravel()
    data.SetScalars(named("Density", values["rho"].ravel()))
    velocity = named("velocity", numpy.column_stack([u, values.get("v", 0 * u).ravel(), 0 * u]).astype("f4"))
    velocity.GetRange(-1)  # Leaves METADATA in the file.
    data.SetVectors(velocity)
    data.AddArray(named("pressure (Pa)", values["p"].ravel().astype("i4")))
    notes = vtkStringArray()
    notes.SetName("notes")
    for note in ["a tube", "long " * 30]:
        notes.InsertNextValue(note)
    grid.GetFieldData().AddArray(notes)
    grid.GetFieldData().AddArray(named("TimeValue", numpy.array([0.375])))
    return grid


def write(writer, grid, name, *settings):
    for setting in settings:
        getattr(writer, setting)()
    writer.SetInputData(grid)
    writer.SetFileName(name)
    writer.Write()
    return name


def write_vtk(cells):
    for kind, on_points in itertools.product(["ImageData", "RectilinearGrid", "StructuredGrid"], [False, True]):
        values = flow([n + on_points for n in cells])
        grid, stem = dataset(kind, faces_of(cells), values, on_points), f"{len(cells)}-{kind}-{on_points}"
        names = [write(legacy.vtkDataSetWriter(), grid, f"{stem}-{each}", f"SetFileTypeTo{each}") for each in ["ASCII", "Binary"]]
        ways = [["SetDataModeToAscii"], ["SetDataModeToAppended"]]
        if kind == "ImageData" and not on_points:
            ways += itertools.product(
                ["SetDataModeToBinary", "EncodeAppendedDataOn", "EncodeAppendedDataOff"],
                ["SetCompressorTypeToNone", "SetCompressorTypeToZLib"],
                ["SetHeaderTypeToUInt32", "SetHeaderTypeToUInt64"],
                ["SetByteOrderToBigEndian", "SetByteOrderToLittleEndian"],
            )
        for way in ways:
            writer = getattr(xml, f"vtkXML{kind}Writer")()
            writer.SetBlockSize(48)
            names.append(write(writer, grid, "-".join([stem, *way]), *way))
        for name in names:
            expect(name, cells, values, time=0.375, points="nodes" if on_points else "cells")


def filtered(stage, grid):
    stage.SetInputDataObject(grid)
    stage.Update()
    stage.GetOutput().GetFieldData().ShallowCopy(grid.GetFieldData())
    return stage.GetOutput()


def write_unstructured(cells):
    for kind, on_points in itertools.product(["ImageData", "StructuredGrid"], [False, True]):
        values = flow([n + on_points for n in cells])
        grid, stem = filtered(vtkAppendFilter(), dataset(kind, faces_of(cells), values, on_points)), f"u{len(cells)}{kind}{on_points}"
        names = [write(xml.vtkXMLUnstructuredGridWriter(), grid, stem + way, f"SetDataModeTo{way}") for way in ["Ascii", "Binary", "Appended"]]
        for version, way in itertools.product([42, 51], ["ASCII", "Binary"]):
            writer = legacy.vtkUnstructuredGridWriter()
            writer.SetFileVersion(version)
            names.append(write(writer, grid, f"{stem}{version}{way}", f"SetFileTypeTo{way}"))
        for name in names:
            expect(name, cells, values, time=0.375, points="nodes" if on_points else "cells")


def hdf5(name, datasets, attributes={}, file={}, **storage):
    """`attributes` are by the path of their owner."""
    with h5py.File(name, "w", **file) as out:
        for path, data in datasets.items():
            if isinstance(data, (h5py.SoftLink, h5py.ExternalLink)):
                out[path] = data
            else:
                out.create_dataset(path, data=data, **(storage if numpy.ndim(data) else {}))
        for path, own in attributes.items():
            out[path].attrs.update(own)
    return name


def under(group, arrays):
    return {f"{group}/{name}": array for name, array in arrays.items()}


def write_hdf5(cells):
    values, faces, stem = flow(cells), faces_of(cells), f"h{len(cells)}-"
    axes = {name: (ends[1:] + ends[:-1]) / 2 for name, ends in zip("xy", faces)}
    transposed, stale = {name: array.T for name, array in values.items()}, {name: array + 1 for name, array in values.items()}
    timed = {"/": {"time": 0.375, "t_end": 9.0, "title": "a tube", "flag": True, "none": h5py.Empty("f8")}}
    packed = {"chunks": True, "compression": "gzip", "shuffle": True, "fletcher32": True}
    for k, (dtype, storage, file) in enumerate([("<f8", {}, {}), (">f4", packed, {}), ("<f4", packed, {"libver": "latest"}), (">f8", {}, {"userblock_size": 512})]):
        expect(hdf5(f"{stem}{k}", {**axes, **values}, timed, file, dtype=dtype, **storage), cells, values, time=0.375)
    grids = dict(zip(axes, numpy.meshgrid(*axes.values())))
    columns = {name: array.ravel() for name, array in {**grids, **values}.items()}
    velocity = numpy.stack([values["u"], values.get("v", 0 * values["u"])], axis=-1)
    for name, datasets in {
        "turned": {**axes, **transposed},
        "bare": transposed,
        "groups": {**under("mesh", dict(zip("xy", faces))), **under("gas/fields", values), "loop": h5py.SoftLink("/gas")},
        "links": {**values, "lost": h5py.SoftLink("/nothing"), "far": h5py.ExternalLink("other.h5", "/")},
        "vector": {**grids, "Density": values["rho"], "velocity": velocity, "pressure": values["p"].astype("i4")},
        **{
            f"records{k}": {"table": numpy.rec.fromarrays(columns.values(), dtype=list(zip(columns, itertools.cycle(types))))}
            for k, types in enumerate([["<f8"], [">f8"], [">f8", "<f4"]])
        },
    }.items():
        expect(hdf5(stem + name, {**datasets, "info/t": numpy.float32(0.375)}), cells, values, time=0.375)
    series = {**axes, **under("0", stale), **under("1", values), **under("2", stale)}
    times = {"0": {"t": 0}, "1": {"t": 0.875}, "2": {"t": 2.0}}
    expect(hdf5(stem + "series", series, times), cells, values, time=0.875)
    expect(stem + "series", cells, stale, time=2, columns={"rho": "2/rho"})
    expect(hdf5(stem + "timeless", series), cells, {}, refusal='"/0/rho", "/1/rho", "/2/rho" could each be rho')
    partial = {**under("start", stale), "end/rho": values["rho"]}
    expect(hdf5(stem + "partial", partial, {"start": {"t": 0}}), cells, {"rho": values["rho"]}, columns={"rho": "/end/rho"})
    frames = hdf5(stem + "frames", {"rho/0": stale["rho"], "rho/1": values["rho"]}, {"rho/0": {"t": 0}, "rho/1": {"t": 0.5}})
    expect(frames, cells, {"rho": values["rho"]}, time=0.5, columns={"rho": "rho/1"})
    odd = {"a/q1": stale["rho"], "a/q2": stale["p"], "b/q1": values["rho"], "b/q2": values["p"]}
    expect(hdf5(stem + "odd", odd), cells, {"rho": values["rho"], "p": values["p"]}, columns={"rho": "b/q1", "p": "q2"})


def write_square_hdf5():
    values, (x, y) = flow([4, 4]), [(ends[1:] + ends[:-1]) / 2 for ends in faces_of([4, 4])]
    for way in ["scales", "labels"]:
        with h5py.File(hdf5(way, {"x": x, "y": y, "rho": values["rho"].T}), "a") as out:
            for dimension, name in zip(out["rho"].dims, "xy"):
                if way == "labels":
                    dimension.label = name
                else:
                    out[name].make_scale()
                    dimension.attach_scale(out[name])
        expect(way, [4, 4], {"rho": values["rho"]})


def write_bad_hdf5():
    rho = flow([16])["rho"]
    with h5py.File("vast", "w") as out:
        out.create_dataset("rho", (10**6, 10**6), "f8", chunks=(4, 4))
    with h5py.File("virtual", "w") as out:
        layout = h5py.VirtualLayout((16,), "f8")
        layout[:] = h5py.VirtualSource("absent.h5", "rho", (16,))
        out.create_virtual_dataset("rho", layout)
    with h5py.File(hdf5("torn", {"rho": rho}, compression="gzip")) as whole:
        start = whole["rho"].id.get_chunk_info(0).byte_offset
    with open("torn", "r+b") as out:
        out.seek(start + 8)
        out.write(bytes(8))
    with open(hdf5("cut", {"rho": rho}), "r+b") as out:
        out.truncate(out.seek(0, 2) - 8)
    for name, refusal in [
        ("vast", "more than the limit"),
        ("virtual", '"/rho" is a link to values outside'),
        ("torn", 'damaged: HDF5 cannot read "/rho"'),
        ("cut", "truncated file"),
        (hdf5("lzf", {"rho": rho}, compression="lzf"), "compressed with lzf"),
        (hdf5("packed", {"rho": rho.astype("i2")}, {"rho": {"scale_factor": 0.1}}), "scale_factor"),
        (hdf5("strings", {"rho": rho, "p": rho.astype("S8")}), '"/p" holds neither integers nor floats'),
        (hdf5("volume", {"rho": rho.reshape(2, 2, 4)}), "3-D data"),
        (hdf5("nameless", {"a": rho, "g/b": rho}), 'It holds "/a", "/g/b"'),
    ]:
        expect(name, [16], {}, refusal=refusal)


def athdf(name, faces, block, variables, ghosts=0, real=">f4", system="cartesian", level=0, without=0):
    """As Athena++'s src/outputs/athena_hdf5.cpp lays it out, with the blocks in another order than the mesh's."""
    faces, block = [*faces, *[numpy.array([-0.5, 0.5])] * 2][:3], [*block, 1, 1][:3]
    root, margins = [len(ends) - 1 for ends in faces], [ghosts * (n > 1) for n in block]
    places = list(itertools.product(*[range(n // size) for n, size in zip(root, block)]))[::-1][without:]
    stored = [size + 2 * margin for size, margin in zip(block, margins)]
    cut = lambda place, axis, more=0: slice(place[axis] * block[axis], place[axis] * block[axis] + stored[axis] + more)
    padded = [numpy.pad(array.reshape(root[::-1]), [(m, m) for m in margins[::-1]], constant_values=99) for array in variables.values()]
    data = numpy.array([[array[cut(at, 2), cut(at, 1), cut(at, 0)] for at in places] for array in padded], real)
    kind = "cons" if "dens" in variables else "prim"
    datasets = {kind: data, "B": 0 * data[:1], "LogicalLocations": numpy.array(places, ">i8"), "Levels": numpy.array([level] + [0] * (len(places) - 1), ">i4")}
    for axis, ends in enumerate(faces):
        wide = numpy.pad(ends, margins[axis], "reflect", reflect_type="odd")
        datasets[f"x{axis + 1}f"] = numpy.array([wide[cut(at, axis, 1)] for at in places], real)
    whole = {"NumMeshBlocks": len(places), "RootGridSize": root, "MeshBlockSize": stored, "MaxLevel": level, "NumVariables": [len(data), 1]}
    words = {"Coordinates": system, "DatasetNames": [kind, "B"], "VariableNames": [*variables, "Bcc1"]}
    typed = lambda items, dtype: {key: numpy.array(value, dtype) for key, value in items.items()}
    return hdf5(name, datasets, {"/": {**typed(whole, ">i4"), **typed(words, "S21"), **typed({"Time": 0.375}, real)}})


def write_athena():
    for cells, block in [([16], [4]), ([8, 4], [4, 2]), ([8, 4], [8, 4])]:
        values = flow(cells)
        rho, u, p = values["rho"], values["u"], values["p"]
        v = values.get("v", 0 * u)
        primitive = {"rho": rho, "press": p, "vel1": u, "vel2": v, "vel3": 0 * u}
        conserved = {"dens": rho, "Etot": 2 * p + rho * (u * u + v * v) / 2, "mom1": rho * u, "mom2": rho * v, "mom3": 0 * u}
        for variables, more in [(primitive, {}), (conserved, {"real": "<f8"}), (primitive, {"ghosts": 2})]:
            expect(athdf(f"athena{len(files)}", faces_of(cells), block, variables, **more), cells, values, time=0.375)
    rho, line = flow([16])["rho"], faces_of([16])
    shells = athdf("shells", [numpy.linspace(0, 1, 17)], [8], {"rho": rho}, system="spherical_polar")
    expect(shells, [16], {"rho": rho}, time=0.375, domain=[[0, 1]], geometry="spherical")
    expect(shells, [16], {}, domain=[[0, 1]], refusal="the problem's geometry is planar")
    ends = numpy.array([0, 0.125, 0.25, 0.5, 1])
    rings = athdf("rings", [ends], [2], {"rho": rho[:4]}, system="cylindrical")
    expect(rings, [4], {"rho": rho[:4]}, time=0.375, domain=[[0, 1]], geometry="cylindrical", edges=ends.tolist())
    for name, refusal in [
        (athdf("refined", line, [4], {"rho": rho}, level=2), "mesh refinement, down to level 2"),
        (athdf("cube", [*faces_of([4, 2]), numpy.arange(3.0)], [2, 2, 2], {"rho": rho}), "3-D data, of 4 × 2 × 2"),
        (athdf("polar", faces_of([4, 4]), [2, 2], {"rho": rho}, system="cylindrical"), '"cylindrical" coordinates, in 2-D'),
        (athdf("holed", faces_of([4, 4]), [2, 2], {"rho": rho}, without=1), "3 of the 4 blocks"),
    ]:
        expect(name, [16], {}, refusal=refusal)


def write_numpy(cells):
    values, faces, stem = flow(cells), faces_of(cells), f"{len(cells)}-"
    axes = {name: (ends[1:] + ends[:-1]) / 2 for name, ends in zip("xy", faces)}
    transposed = {name: array.T for name, array in values.items()}
    for dtype, order, turned in itertools.product(["<f8", ">f4"], "CF", [False, True]):
        name = f"{stem}{dtype[1:]}-{order}-{turned}.npy"
        numpy.save(name, (transposed if turned else values)["rho"].astype(dtype, order=order))
        expect(name, cells, {"rho": values["rho"]})
    grids = dict(zip(axes, numpy.meshgrid(*axes.values())))
    columns = {name: array.ravel() for name, array in {**grids, **values}.items()}
    numbers, stack = {name: str(k + 1) for k, name in enumerate(columns)}, numpy.array(list(columns.values()))
    for name, array, more in [
        ("rows", stack, {"columns": numbers}),
        ("columns", stack.T, {"columns": numbers}),
        ("stack", numpy.array(list(values.values())), {"columns": {name: str(k + 1) for k, name in enumerate(values)}}),
        ("records", numpy.rec.fromarrays([stack[0].astype("U3"), *stack], names=["label", *columns]), {}),
        ("pickle", numpy.array(values), {"refusal": "pickled"}),
    ]:
        numpy.save(stem + name, array)
        expect(f"{stem}{name}.npy", cells, values, **more)
    for save, (name, arrays) in itertools.product([numpy.savez, numpy.savez_compressed], {
        "axes": {**axes, **values, "settings": {"cfl": 0.4}},
        "turned": {**axes, **transposed},
        "faces": {**dict(zip("xy", faces)), **values},
        "meshgrid": {**dict(zip("XY", numpy.meshgrid(*axes.values(), indexing="ij"))), **axes, **transposed},
        "sparse": {**dict(zip("xy", numpy.meshgrid(*axes.values(), indexing="ij", sparse=True))), **transposed},
    }.items()):
        save(stem + name + save.__name__, t=0.375, gamma=1.4, **arrays)
        expect(f"{stem}{name}{save.__name__}.npz", cells, values, time=0.375)


for mesh in [[16], [8, 2]]:
    write_vtk(mesh)
    write_unstructured(mesh)
    write_numpy(mesh)
    write_hdf5(mesh)
write_square_hdf5()
write_bad_hdf5()
write_athena()

resampler = vtkResampleToImage()
resampler.SetSamplingDimensions(9, 3, 1)
write(xml.vtkXMLImageDataWriter(), filtered(resampler, dataset("StructuredGrid", faces_of([8, 2]), flow([8, 2]), False)), "resampled")

stretched = numpy.array([-1, -0.875, -0.5, 0, 1])
uneven = dataset("RectilinearGrid", [stretched], flow([4]), False)
expect(write(xml.vtkXMLRectilinearGridWriter(), uneven, "uneven"), [4], flow([4]), time=0.375, edges=stretched.tolist())
bent = dataset("StructuredGrid", faces_of([8, 2]), flow([8, 2]), False)
bent.GetPoints().SetPoint(12, 0, 2.7, 0)
expect(write(legacy.vtkDataSetWriter(), bent, "bent"), [8, 2], {}, refusal="lines do not run along x and y")

# The directory that an archive gets past 2 GB.
zipfile.ZIP64_LIMIT = 0
numpy.savez_compressed("wide", **flow([16]))
expect("wide.npz", [16], flow([16]))
print(json.dumps(files))
