//! Flat graphs and the small structures that the hot loops share.

mod bottleneck;
mod detours;
mod digraph;
mod dijkstra;
mod disjoint_sets;
mod elimination;
mod flat;
mod heap;
mod max_flow;
mod nearest_first;
mod voronoi;

pub use bottleneck::BottleneckForest;
pub use detours::Detours;
pub use digraph::Digraph;
pub use dijkstra::Dijkstra;
pub use disjoint_sets::DisjointSets;
pub use elimination::Elimination;
pub use flat::{Graph, Link};
pub use heap::Heap;
pub use max_flow::FlowNetwork;
pub use nearest_first::NearestFirst;
pub use voronoi::Voronoi;
