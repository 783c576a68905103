"""Prints, as JSON, what VTK's readers find in a case's latest time and in one of its .vtu files."""
import json
import os
import sys

from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOGeometry import vtkOpenFOAMReader
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def describe(grid):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    arrays = {name: sizes.GetOutput().GetCellData().GetArray(name) for name in ("U", "p", "Volume")}
    return {
        name: [array.GetValue(i) for i in range(array.GetNumberOfValues())]
        for name, array in arrays.items()
    }


time = sys.argv[1]

grid = vtkXMLUnstructuredGridReader()
grid.SetFileName(f"VTK/{time}.vtu")
grid.Update()

case = vtkOpenFOAMReader()
case.SetFileName(os.path.abspath("system/controlDict"))
case.DecomposePolyhedraOff()
case.UpdateInformation()
case.UpdateTimeStep(float(time))

print(json.dumps({"vtu": describe(grid.GetOutput()), "case": describe(case.GetOutput().GetBlock(0))}))
