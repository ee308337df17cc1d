"""The two best-known uses of pcst_fast, with their arguments in the forms that those programs pass."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from instances import knowledge_graph, objective

import hedgerow
from hedgerow.pcst_fast import pcst_fast


@pytest.mark.parametrize("seed", range(6))
def test_retrieval_with_prizes_on_edges(seed):
    """As in G-Retriever: an edge whose prize exceeds its cost becomes a node between two free edges."""
    random, count = np.random.default_rng(seed), 400
    triples = knowledge_graph(random, count)
    node_prizes, edge_prizes = np.zeros(count, np.float32), np.zeros(len(triples), np.float32)
    node_prizes[random.choice(count, 3, replace=False)] = [3, 2, 1]
    edge_prizes[random.choice(len(triples), 5, replace=False)] = [5, 2, 2, 0.4, 0.2]
    is_rich = edge_prizes > 0.5
    halves = [(end, count + index) for index, ends in enumerate(triples[is_rich]) for end in ends]
    edges = [*map(tuple, triples[~is_rich]), *halves]
    prizes = np.concatenate([node_prizes, edge_prizes[is_rich] - 0.5])
    costs = [*(0.5 - edge_prizes[~is_rich]), *[0] * len(halves)]

    nodes, chosen = pcst_fast(edges, prizes, costs, -1, 1, "gw", 0)

    second_opinion = hedgerow.solve(edges, prizes, costs, method="mip-compact")
    assert objective((np.array(edges), prizes, np.array(costs)), nodes, chosen) == pytest.approx(
        second_opinion.objective
    )
    assert count + edge_prizes[is_rich].argmax() in nodes


@pytest.mark.parametrize("seed", range(3))
def test_a_forest_of_proteins_under_a_dummy_root(seed):
    """As in Omics Integrator 2: each tree pays for an edge from a dummy root to one of its terminals."""
    random, tree_cost = np.random.default_rng(seed), 0.6
    interactome = pd.DataFrame(knowledge_graph(random, 200), columns=["source", "target"]).map("P{}".format)
    codes, names = pd.factorize(interactome.unstack())
    edges, costs = codes.reshape(interactome.shape, order="F"), random.uniform(0.2, 1, len(interactome))
    prizes = np.where(random.random(len(names)) < 0.15, random.uniform(0.5, 3, len(names)), 0)
    root, terminals = len(names), np.flatnonzero(prizes)
    all_edges = np.concatenate([edges, [(root, terminal) for terminal in terminals]])

    nodes, chosen = pcst_fast(
        all_edges, np.append(prizes, 0), np.append(costs, [tree_cost] * len(terminals)), root, 1, "strong", 0
    )

    nodes, chosen = nodes[nodes != root], chosen[chosen < len(edges)]
    trees = len(nodes) - len(chosen)
    assert trees > 1
    assert nx.is_forest(nx.from_pandas_edgelist(interactome.loc[chosen]))
    value = objective((edges, prizes, costs), nodes, chosen, trees) + tree_cost * trees
    assert value == pytest.approx(hedgerow.solve(edges, prizes, costs, tree_cost=tree_cost).objective)
