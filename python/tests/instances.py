"""Random instances, and the objective by its definition."""

import itertools

import networkx as nx
import numpy as np


def small(seed):
    """With loops, parallel edges, zeros, ties and several components."""
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 9))
    edges = random.integers(count, size=(random.integers(13), 2))
    prizes, costs = np.maximum(random.uniform(-3, 7, count), 0), random.uniform(0, 5, len(edges))
    return (edges, prizes, costs) if seed % 2 else (edges, np.floor(prizes), np.floor(costs))


def hypercube(dimension):
    """Reductions and bounds are weak here. From dimension 8 on, no test waits for the proof."""
    nodes = range(2**dimension)
    edges = np.array([(node, node | 1 << bit) for node in nodes for bit in range(dimension) if not node >> bit & 1])
    prizes = np.array([0.0 if bin(node).count("1") % 2 else 200.0 for node in nodes])
    return edges, prizes, np.random.default_rng(0).uniform(100, 110, len(edges))


def knowledge_graph(random, count):
    """Each node is joined to three earlier ones, with a liking for hubs."""
    return np.array(nx.barabasi_albert_graph(count, 3, seed=int(random.integers(1000))).edges)


def objective(instance, nodes, chosen, trees=1):
    """Also checks that the answer is a forest of so many trees."""
    edges, prizes, costs = instance
    forest = nx.MultiGraph()
    forest.add_nodes_from(np.asarray(nodes).tolist())
    forest.add_edges_from(edges[chosen].tolist())
    assert len(forest) == len(nodes)
    assert nx.is_forest(forest)
    assert nx.number_connected_components(forest) == trees
    return costs[chosen].sum() + np.delete(prizes, nodes).sum()


def optimum(instance, root=-1, trees=1):
    """Tries every set of nodes, with Kruskal's algorithm stopped at so many trees."""
    edges, prizes, costs = instance
    best = np.inf
    for size in range(trees, len(prizes) + 1):
        for nodes in itertools.combinations(range(len(prizes)), size):
            sets, parts, value = nx.utils.UnionFind(), size, np.delete(prizes, nodes).sum()
            for edge in np.argsort(costs):
                source, target = edges[edge].tolist()
                if parts > trees and source in nodes and target in nodes and sets[source] != sets[target]:
                    sets.union(source, target)
                    parts, value = parts - 1, value + costs[edge]
            if parts == trees and root in (-1, *nodes):
                best = min(best, value)
    return best
