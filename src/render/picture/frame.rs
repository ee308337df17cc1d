//! What one solution, or one period or scenario of it, shows in a scene.

use crate::families::description::{Colour, Description, EdgeLayer, Headline, NodeLayer, View};
use crate::model::Network;
use crate::render::summary;
use crate::render::wording::{percent, rounded};

pub struct Frame {
    /// Its line in a selector, or under a slider.
    pub name: String,
    pub subtitle: String,
    pub figures: Vec<(String, String)>,
    /// Later layers cover earlier ones.
    pub layers: Vec<EdgeLayer>,
    pub served: NodeLayer,
    pub marked: NodeLayer,
    pub left_out_name: &'static str,
}

impl Frame {
    pub fn of(description: &Description) -> Self {
        let (picture, headline @ Headline { objective, status, .. }) = (description.picture(), &description.headline);
        let objective =
            objective.map(|value| format!("{} {}, ", picture.objective_name, rounded(value))).unwrap_or_default();
        let gap = headline
            .gap()
            .filter(|_| *status != crate::Status::Optimal)
            .map(|gap| format!(" with a gap of {}", percent(gap)));
        let lines =
            summary::lines(description).into_iter().filter(|line| !["method", "time"].contains(&line.caption.as_str()));
        let figures = lines.map(|line| {
            let text = line.text(rounded);
            (line.caption, text)
        });
        Self {
            subtitle: format!("{}: {objective}{status}{}", picture.setting, gap.unwrap_or_default()),
            name: picture.setting,
            figures: figures.collect(),
            layers: with_required(description.network, picture.layers),
            served: picture.served,
            marked: picture.marked,
            left_out_name: picture.left_out_name,
        }
    }

    pub fn for_view(&self, network: &Network, view: View) -> Self {
        Self {
            name: view.name,
            subtitle: self.subtitle.clone(),
            figures: view.figures.into_iter().map(|(caption, value)| (caption.to_owned(), rounded(value))).collect(),
            layers: with_required(network, view.layers),
            served: NodeLayer { name: self.served.name, nodes: view.served },
            marked: view.marked,
            left_out_name: view.left_out_name,
        }
    }
}

/// Required edges get a dark casing under the other layers.
fn with_required(network: &Network, layers: Vec<EdgeLayer>) -> Vec<EdgeLayer> {
    let required = EdgeLayer::new("required edge", Colour::Fixed, 2.4, network.required_edges().collect());
    [required].into_iter().chain(layers).filter(|layer| !layer.edges.is_empty()).collect()
}
