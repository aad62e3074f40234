"""Redraws the pictures of docs/studies.md from the shipped studies. Needs Chromium on the path."""

import subprocess
import tempfile
from pathlib import Path

import warpbeam

ROOT = Path(__file__).parents[1]
PICTURES = {
    "brace-design": ("stiffness", "required"),
    "mateescu": ("bending", "warping", "twist", "g2", "g3", "level"),
    "giangreco": ("push", "pull", "midspan", "uniform"),
}
WIDTH, HEIGHT = 600, 380


def draw(name: str, parts: tuple[str, ...]) -> None:
    result = warpbeam.study(ROOT / "models" / "studies" / f"{name}.toml")
    charts = (
        result.plot(part)
        .update_layout(width=WIDTH, height=HEIGHT)
        .to_html(full_html=False, include_plotlyjs=not i, config={"staticPlot": True})
        for i, part in enumerate(parts)
    )
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "charts.html")
        style = "margin: 0; display: grid; grid-template-columns: 1fr 1fr"
        page.write_text(f'<!DOCTYPE html><meta charset="utf-8"><body style="{style}">{"".join(charts)}', "utf-8")
        size = f"--window-size={2 * WIDTH},{HEIGHT * len(parts) // 2}"
        picture = f"--screenshot={ROOT / 'docs' / 'images' / f'study-{name}.png'}"
        flags = ["--headless", "--no-sandbox", "--hide-scrollbars", "--virtual-time-budget=8000", size, picture]
        subprocess.run(["chromium", *flags, page.as_uri()], check=True, capture_output=True)


if __name__ == "__main__":
    for name, parts in PICTURES.items():
        draw(name, parts)
