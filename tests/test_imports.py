"""`make lint` finds cycles between packages and between their modules. This finds those through an __init__.py too."""

from graphlib import TopologicalSorter

import grimp


def test_no_module_imports_itself_by_any_path():
    graph = grimp.build_graph("xtreme", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # which raises, and names the cycle, if there is one
    assert order.index("xtreme.jobs.night.steps.loans") < order.index("xtreme.jobs.night.flow")
