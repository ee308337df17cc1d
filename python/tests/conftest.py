from pathlib import Path

import networkx as nx
import pytest


@pytest.fixture
def data():
    return Path(__file__).resolve().parents[2] / "data"


@pytest.fixture
def village():
    """The best tree is mill-farm-school, worth 13 + 4. If one cost rises, the road to the school is better."""
    graph = nx.Graph()
    graph.add_nodes_from([("mill", {"prize": 30}), ("farm", {"prize": 25}), ("school", {"prize": 20})])
    graph.add_node("quarry", prize=4, owner="Ann")
    graph.add_edge("mill", "farm", cost=10, surface="gravel")
    graph.add_edge("farm", "school", cost=3, cost_high=12)
    graph.add_edge("mill", "school", cost=11)
    graph.add_edge("farm", "quarry", cost=6)
    return graph
