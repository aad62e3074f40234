"""Renders one step of a `.pvd` file with ParaView, warped as Warp By Vector does by default.

    xvfb-run -a pvbatch tools/render_vtk.py out/modes.pvd picture.png --step 1

It prints what ParaView read, as one line of JSON.
"""

import argparse
import json
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOImage import vtkPNGReader

PALETTE = ("dbe4ee", "8fb8de", "f6d365", "ef8a3c", "c0262d")


def described(source: Any, time: float) -> dict[str, Any]:
    """The size of a data set and the range of each of its arrays."""
    source.UpdatePipeline(time)
    data = source.GetDataInformation()
    found = {"points": data.GetNumberOfPoints(), "cells": data.GetNumberOfCells(), "bounds": data.GetBounds()}
    for name, arrays in (("point", source.PointData), ("cell", source.CellData), ("field", source.FieldData)):
        found[f"{name}_data"] = {a.Name: a.GetRange(-1 if a.GetNumberOfComponents() > 1 else 0) for a in arrays}
    return found


def draw(reader: Any, warped: Any, view: Any, array: str, top: float) -> None:
    """The warped walls in colour with their edges, over the faint edges of the first position."""
    walls = simple.Show(warped, view, Ambient=0.3, Diffuse=0.8)
    simple.ColorBy(walls, ("POINTS", array))
    colours = simple.GetColorTransferFunction(array)
    colours.ColorSpace = "RGB"
    stops = zip(np.linspace(0, top, len(PALETTE)), map(bytes.fromhex, PALETTE))
    colours.RGBPoints = [value for at, rgb in stops for value in (at, *(channel / 255 for channel in rgb))]
    for source, grey, width in ((warped, 0.15, 2.0), (reader, 0.72, 1.2)):
        edges = simple.Show(simple.FeatureEdges(simple.ExtractSurface(source), NonManifoldEdges=1), view)
        edges.ColorArrayName = ("POINTS", "")
        edges.AmbientColor = edges.DiffuseColor = [grey] * 3
        edges.LineWidth = width


def coloured(png: str) -> float:
    """The share of a picture that is neither white nor grey."""
    reader = vtkPNGReader()
    reader.SetFileName(png)
    reader.Update()
    pixels = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())[:, :3]
    return float((np.ptp(pixels, axis=1) > 30).mean())


def main() -> None:
    """Reads, warps, renders and reports."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pvd")
    parser.add_argument("png")
    parser.add_argument("--step", type=float, default=1, help="the time in the .pvd file")
    parser.add_argument("--colour", default="displacement", help="a point array")
    parser.add_argument("--eye", type=float, nargs=3, default=(1, -0.75, 0.5), help="the direction to look from")
    parser.add_argument("--zoom", type=float, default=1.0)
    parser.add_argument("--size", type=int, nargs=2, default=(1200, 700))
    arguments = parser.parse_args()

    reader = simple.OpenDataFile(arguments.pvd)
    before = described(reader, arguments.step)
    warped = simple.WarpByVector(reader)
    after = described(warped, arguments.step)
    view = simple.CreateView("RenderView", ViewSize=list(arguments.size), ViewTime=arguments.step)
    view.OrientationAxesVisibility, view.UseColorPaletteForBackground, view.Background = 0, 0, [1, 1, 1]
    draw(reader, warped, view, arguments.colour, before["point_data"][arguments.colour][1])
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = arguments.eye, [0, 0, 0], [0, 0, 1]
    simple.Render(view)
    simple.ResetCamera(view)
    simple.GetActiveCamera().Zoom(arguments.zoom)
    simple.SaveScreenshot(arguments.png, view, ImageResolution=list(arguments.size))
    before |= {"times": np.ravel(reader.TimestepValues).tolist(), "vector": warped.Vectors[1]}
    print(json.dumps(before | {"warped_bounds": after["bounds"], "coloured": coloured(arguments.png)}))


main()
