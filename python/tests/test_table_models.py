"""The models for capacities, facilities and disasters, from dicts of frames."""

import pandas as pd

from hedgerow import solve

EDGES = pd.DataFrame({"source": [1, 2, 1], "target": [2, 3, 3], "cost": [2, 3, 4]})


def test_capacities():
    nodes = pd.DataFrame({"node": [1, 2, 3], "balance_1": [5, 0, -5], "balance_2": [0, 5, -5]})
    result = solve({"edges": EDGES, "nodes": nodes}, model="capacity")
    # Any two edges must carry 5 together. Two edges alone cost 25.
    assert (result.objective, [laid["capacity"] for laid in result.capacities]) == (23, [3, 3, 2])


def test_facilities():
    sites = pd.DataFrame({"site": ["quay", "hill"], "open": [2, 4], "open_1": [None, 9], "penalty_1": [1, None]})
    customers = pd.DataFrame({"customer": ["school"], "present_1": [True]})
    links = pd.DataFrame({"customer": "school", "site": ["quay", "hill"], "assign": 1, "assign_1": 2, "reassign_1": 3})
    result = solve({"sites": sites, "customers": customers, "links": links}, model="facility")
    assert (result.objective, result.sites) == (5, ["hill"])


def test_disks():
    nodes = pd.DataFrame({"node": [1, 2, 3], "x": [0, 5, 10], "y": [0, 5, 0]})
    centres = pd.DataFrame({"centre": ["bridge"], "x": [5], "y": [-1]})
    tables = {"edges": EDGES, "nodes": nodes, "centres": centres}
    result = solve(tables, model="vulnerability", from_=1, to=3, radius=2, disks=1)
    assert (result.length_before, result.objective, result.disconnected) == (4, 5, False)
