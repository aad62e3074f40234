"""Renders one step of a `.pvd` file with ParaView, warped as Warp By Vector does by default.

It prints what ParaView read, as one line of JSON. The README's picture comes from:

    warpbeam buckle models/roof-beam.toml --vtk out
    xvfb-run -a pvbatch tools/render_vtk.py out/modes.pvd docs/images/mode.png --eye 1 -0.6 0.3 --size 2200
"""

import argparse
import json
from typing import Any

import numpy as np
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOImage import vtkPNGReader, vtkPNGWriter

PALETTE = ("dbe4ee", "8fb8de", "f6d365", "ef8a3c", "c0262d")


def described(source: Any) -> dict[str, Any]:
    """The size of a data set and the range of each of its arrays."""
    data = source.GetDataInformation()
    found = {"points": data.GetNumberOfPoints(), "cells": data.GetNumberOfCells(), "bounds": data.GetBounds()}
    for name, arrays in (("point", source.PointData), ("cell", source.CellData), ("field", source.FieldData)):
        found[f"{name}_data"] = {a.Name: a.GetRange(-1 if a.GetNumberOfComponents() > 1 else 0) for a in arrays}
    return found


def draw(warped: Any, view: Any, array: str, span: tuple[float, float], line: float) -> None:
    """The walls in colour, smoothly shaded, with their edges."""
    surface = simple.ExtractSurface(warped)
    walls = simple.Show(simple.GenerateSurfaceNormals(surface, Consistency=0), view, Ambient=0.56, Diffuse=0.52)
    simple.ColorBy(walls, ("POINTS", array))
    colours = simple.GetColorTransferFunction(array)
    colours.ColorSpace = "RGB"
    stops = zip(np.linspace(*span, len(PALETTE)), map(bytes.fromhex, PALETTE))
    colours.RGBPoints = [value for at, rgb in stops for value in (at, *(channel / 255 for channel in rgb))]
    edges = simple.Show(simple.FeatureEdges(surface, NonManifoldEdges=1), view, LineWidth=line, Ambient=1, Diffuse=0)
    edges.ColorArrayName, edges.AmbientColor = ("POINTS", ""), [0.12, 0.16, 0.2]


def finish(png: str) -> float:
    """Halves the picture, which smooths it, and trims its margins. Returns the share of it that is in colour."""
    reader = vtkPNGReader()
    reader.SetFileName(png)
    reader.Update()
    width, height, _ = reader.GetOutput().GetDimensions()
    pixels = vtk_to_numpy(reader.GetOutput().GetPointData().GetScalars())[:, :3]
    pixels = pixels.reshape(height // 2, 2, width // 2, 2, 3).mean(axis=(1, 3)).astype(np.uint8)
    rows, columns = np.nonzero(pixels.min(axis=2) < 250)
    pixels = pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    pixels = np.pad(pixels, ((16, 16), (16, 16), (0, 0)), constant_values=255)
    image, writer = vtkImageData(), vtkPNGWriter()
    image.SetDimensions(pixels.shape[1], pixels.shape[0], 1)
    image.GetPointData().SetScalars(numpy_to_vtk(pixels.reshape(-1, 3), deep=True))
    writer.SetInputData(image)
    writer.SetFileName(png)
    writer.Write()
    return float((np.ptp(pixels, axis=2) > 30).mean())


def main() -> None:
    """Reads, warps, renders and reports."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pvd")
    parser.add_argument("png")
    parser.add_argument("--step", type=float, default=1, help="the time in the .pvd file")
    parser.add_argument("--colour", default="displacement", help="a point array")
    parser.add_argument("--eye", type=float, nargs=3, default=(1, -0.75, 0.5), help="the direction to look from")
    parser.add_argument("--size", type=int, default=1000, help="of the square picture in pixels, before it is trimmed")
    arguments = parser.parse_args()

    reader = simple.OpenDataFile(arguments.pvd)
    reader.UpdatePipeline(arguments.step)
    warped, size = simple.WarpByVector(reader), [2 * arguments.size] * 2
    view = simple.CreateView("RenderView", ViewSize=size)
    view.OrientationAxesVisibility, view.UseColorPaletteForBackground, view.Background = 0, 0, [1, 1, 1]
    scene = simple.GetAnimationScene()
    scene.UpdateAnimationUsingDataTimeSteps()
    scene.AnimationTime = arguments.step
    draw(warped, view, arguments.colour, described(reader)["point_data"][arguments.colour], size[0] / 1000)
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = arguments.eye, [0, 0, 0], [0, 0, 1]
    simple.ResetCamera(view)
    simple.SaveScreenshot(arguments.png, view, ImageResolution=size)
    seen = described(reader) | {"times": np.ravel(reader.TimestepValues).tolist(), "vector": warped.Vectors[1]}
    print(json.dumps(seen | {"warped_bounds": described(warped)["bounds"], "coloured": finish(arguments.png)}))


main()
