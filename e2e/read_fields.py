"""Reads a folder of field files with VTK and NumPy, and prints what they see as JSON, by column."""
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters
from vtkmodules.vtkIOXML import vtkXMLImageDataReader


def read_vti(path):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(str(path))
    centres = vtkCellCenters()
    centres.SetInputConnection(reader.GetOutputPort())
    centres.Update()
    image, points = reader.GetOutput(), centres.GetOutput()
    cells = range(image.GetNumberOfCells())
    data = image.GetCellData()
    columns = {data.GetArrayName(k): [data.GetArray(k).GetTuple1(n) for n in cells] for k in range(data.GetNumberOfArrays())}
    for axis, name in enumerate("xy"):
        columns[name] = [points.GetPoint(n)[axis] for n in cells]
    return {"time": image.GetFieldData().GetArray("TimeValue").GetValue(0), "columns": columns}


def read_npy(path):
    array = numpy.load(path)
    return {"shape": array.shape, "columns": {name: array[name].ravel().tolist() for name in array.dtype.names}}


folder = Path(sys.argv[1])
series = [
    {
        "listedTime": float(entry.get("timestep")),
        "stem": Path(entry.get("file")).stem,
        "vti": read_vti(folder / entry.get("file")),
        "npy": read_npy((folder / entry.get("file")).with_suffix(".npy")),
    }
    for entry in ElementTree.parse(folder / "series.pvd").iter("DataSet")
]
print(json.dumps(series))
