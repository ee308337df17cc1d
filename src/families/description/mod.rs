//! An answer in terms that every family shares: named figures, tables, and layers of edges and nodes.
//!
//! The summary, JSON, tables, map layers, pictures and batch records are all written from a [`Description`], so a
//! family writes none of them. It borrows from the solution, and what only some formats need is made on demand.

mod figure;
mod headline;
mod layers;
mod stages;
mod table;
pub mod wording;

use std::borrow::Cow;

pub use figure::{Datum, Figure, Place};
pub use headline::Headline;
pub use layers::{Attribute, Attributes, Colour, Disk, EdgeLayer, GROUP_COLOURS, NodeLayer, Picture};
pub use stages::{Stage, View};
pub use table::{Column, Table};

use crate::model::{EdgeId, Network, NodeId};

type OnDemand<'a, Part> = Option<Box<dyn Fn() -> Part + 'a>>;

/// All that is said about one answer.
pub struct Description<'a> {
    pub headline: Headline,
    /// What the ids refer to.
    pub network: &'a Network,
    /// The nodes of the solution; empty if there is none.
    pub nodes: Cow<'a, [NodeId]>,
    pub edges: Cow<'a, [EdgeId]>,
    pub figures: Vec<Figure<'a>>,
    pub tables: Vec<Table<'a>>,
    attributes: OnDemand<'a, Attributes<'a>>,
    picture: OnDemand<'a, Picture<'a>>,
    stages: OnDemand<'a, Vec<Stage<'a>>>,
    views: OnDemand<'a, Vec<View>>,
}

impl<'a> Description<'a> {
    /// A solution with no figures or tables of its own, exported with its costs and prizes, and drawn as one layer.
    pub fn new(
        headline: Headline,
        network: &'a Network,
        nodes: impl Into<Cow<'a, [NodeId]>>,
        edges: impl Into<Cow<'a, [EdgeId]>>,
    ) -> Self {
        let (nodes, edges) = (nodes.into(), edges.into());
        Self {
            headline,
            network,
            nodes,
            edges,
            figures: Vec::new(),
            tables: Vec::new(),
            attributes: None,
            picture: None,
            stages: None,
            views: None,
        }
    }

    /// A whole network as if it were a solution, with the intervals of its costs and prizes.
    pub fn of_network(network: &'a Network) -> Self {
        let headline = Headline::new("network", "none", crate::base::Status::Optimal);
        Self::new(headline, network, network.nodes().collect::<Vec<_>>(), network.edges().collect::<Vec<_>>())
            .with_attributes(|| Attributes::intervals(network).with_shapes(network))
    }

    #[must_use]
    pub fn with_figures(mut self, figures: impl IntoIterator<Item = Figure<'a>>) -> Self {
        self.figures.extend(figures);
        self
    }

    #[must_use]
    pub fn with_table(mut self, table: Table<'a>) -> Self {
        self.tables.push(table);
        self
    }

    #[must_use]
    pub fn with_attributes(self, attributes: impl Fn() -> Attributes<'a> + 'a) -> Self {
        Self { attributes: Some(Box::new(attributes)), ..self }
    }

    #[must_use]
    pub fn with_picture(self, picture: impl Fn() -> Picture<'a> + 'a) -> Self {
        Self { picture: Some(Box::new(picture)), ..self }
    }

    #[must_use]
    pub fn with_stages(self, stages: impl Fn() -> Vec<Stage<'a>> + 'a) -> Self {
        Self { stages: Some(Box::new(stages)), ..self }
    }

    #[must_use]
    pub fn with_views(self, views: impl Fn() -> Vec<View> + 'a) -> Self {
        Self { views: Some(Box::new(views)), ..self }
    }

    /// Empty for a solution that is built at once.
    pub fn stages(&self) -> Vec<Stage<'a>> {
        self.stages.as_ref().map(|make| make()).unwrap_or_default()
    }

    /// The pictures that a page offers beside that of the whole solution.
    pub fn views(&self) -> Vec<View> {
        self.views.as_ref().map(|make| make()).unwrap_or_default()
    }

    /// The values that go with each edge and node of the solution.
    pub fn attributes(&self) -> Attributes<'a> {
        self.attributes.as_ref().map_or_else(|| Attributes::costs_and_prizes(self.network), |make| make())
    }

    pub fn picture(&self) -> Picture<'a> {
        let plain = || {
            let layer = EdgeLayer::new("edge of the solution", Colour::Main, 1.0, self.edges.to_vec());
            Picture::new(self.network, self.headline.variant, vec![layer], self.nodes.to_vec())
        };
        self.picture.as_ref().map_or_else(plain, |make| make())
    }
}

/// The ends of the edges, ascending and without repeats.
pub fn ends_of(network: &Network, edges: impl IntoIterator<Item = EdgeId>) -> Vec<NodeId> {
    let mut nodes: Vec<_> = edges.into_iter().flat_map(|edge| network.ends(edge)).collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}
