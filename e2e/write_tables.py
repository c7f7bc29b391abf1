"""Writes one flow with VTK and NumPy in many ways, and prints as JSON what each file should be read as."""
import itertools
import json
import zipfile

import numpy
from vtkmodules import vtkCommonDataModel as model, vtkIOLegacy as legacy, vtkIOXML as xml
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
    write_numpy(mesh)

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
