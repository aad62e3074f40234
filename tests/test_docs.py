"""The manual's examples run, its links lead somewhere, and it lists what is public."""

import re
import shutil
import tomllib
from pathlib import Path

import pytest

import warpbeam
from warpbeam.cli import COMMANDS, main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), flags=re.S | re.M)


def whole_models():
    """Cards and studies, which hold their model under a key, are run by their own tests."""
    for page in PAGES:
        for number, block in enumerate(blocks(page, "toml"), 1):
            keys = tomllib.loads(block)
            if "materials" in keys and keys.keys() & {"members", "lattices", "folded_plates"}:
                yield pytest.param(keys, id=f"{page.stem}-{number}")


@pytest.mark.parametrize("keys", list(whole_models()))
def test_each_model_buckles(keys):
    assert len(warpbeam.buckle(warpbeam.Model.from_dict(keys), modes=1).factors) == 1


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.stem)
def test_the_python_of_each_page_runs(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "models", tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for block in blocks(page, "python"):
        exec(compile(block, str(page), "exec"), names)
    assert len(names) > 2


def anchors(page):
    titles = re.findall(r"^#+ (.*)", text(page), flags=re.M)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    broken = []
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", text(page)):
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{file}#{anchor}")
    assert not broken


def test_the_readme_lists_every_page():
    assert set(re.findall(r"\(docs/([\w-]+\.md)", text(PAGES[0]))) == {page.name for page in PAGES[1:]}


def test_the_public_names_are_those_listed():
    section = text(ROOT / "docs" / "python.md").split("## The public names")[1].split("##")[0]
    first_cells = " ".join(line.split("|")[1] for line in section.splitlines() if line.startswith("|"))
    assert sorted(re.findall(r"`(\w+)`", first_cells)) == sorted(warpbeam.__all__)
    assert all(getattr(warpbeam, name) for name in warpbeam.__all__)
    assert (Path(warpbeam.__file__).parent / "py.typed").exists()


@pytest.mark.parametrize("command", COMMANDS)
def test_the_options_are_those_listed(command, capsys):
    try:
        status = main([command, "--help"])
    except SystemExit as stop:
        status = stop.code
    options = set(re.findall(r"^  (?:-\w(?: \w+)?, )?(--[a-z-]+)", capsys.readouterr().out, flags=re.M))
    (row,) = (line for line in text(ROOT / "docs" / "commands.md").splitlines() if line.startswith(f"| `{command}"))
    assert (status, options - {"--help"}) == (0, set(re.findall(r"`(--[a-z-]+)", row)))
