"""No modules import each other in a cycle, even inside a function or only for type checking."""

import ast
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def import_graph(root, packages):
    paths = {
        ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__"): path
        for package in packages
        for path in (root / package).rglob("*.py")
    }

    def imported_by(path):
        package = ".".join(path.relative_to(root).parent.parts)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), package)
                names = (f"{source}.{alias.name}" for alias in node.names)
                yield from (name if name in paths else source for name in names)

    return {module: set(imported_by(path)) & set(paths) for module, path in paths.items()}


def test_there_is_no_import_cycle():
    graph = import_graph(ROOT, ["vrptw_core", "vrptw_ui", "vrptw_web", "benchmarks"])
    assert "vrptw_core.model.scenario" in graph["vrptw_core.model"]
    TopologicalSorter(graph).prepare()


def test_a_cycle_through_a_package_and_a_function_is_found(tmp_path):
    (tmp_path / "shop").mkdir()
    (tmp_path / "shop/__init__.py").write_text("def open():\n    from . import till")
    (tmp_path / "shop/till.py").write_text("from . import open")
    with pytest.raises(CycleError):
        TopologicalSorter(import_graph(tmp_path, ["shop"])).prepare()
