//! What a user asks of an instance: the flags that families share, and each family's own.

use super::{Metadata, Parameters};
use crate::io::input::Source;
use crate::model::{Inquiry, Limit, Sampling, Shape, Variant};

/// A flag that several families may take.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum SharedFlag {
    GammaEdges,
    GammaNodes,
    Objective,
    Budget,
    Quota,
    Alpha,
    Beta,
    PrizeScale,
    Root,
    /// All flags for arcs, forests, sizes, node costs and fixed items.
    Shapes,
    /// `--samples`, `--seed` and `--draw`.
    Samples,
    /// The subcommand `explain`, with its flags.
    Margins,
}

/// The shared flags that say what is asked of an instance. A sweep or a batch varies some.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Setting {
    pub gamma_edges: f64,
    pub gamma_nodes: f64,
    /// A variant without a limit.
    pub objective: Option<Variant>,
    pub budget: Option<Limit>,
    pub quota: Option<Limit>,
    pub shape: Shape,
    pub sampling: Option<Sampling>,
    pub inquiry: Option<Inquiry>,
}

#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The files, and the flags that changed their network.
    pub source: &'a Source,
    pub setting: Setting,
    pub parameters: &'a Parameters,
}

impl Request<'_> {
    /// A sentence that names the instance.
    pub fn refusal(&self, cause: impl std::fmt::Display) -> String {
        format!("{}: {cause}", self.source.instance)
    }

    /// Says that `what` makes no sense for the family.
    pub fn misfit(&self, what: &str, family: &Metadata) -> String {
        self.refusal(format!("{what} cannot be combined with {}", family.scope))
    }

    /// Refuses the first flag that the family does not take.
    pub(super) fn check_flags(&self, family: &Metadata) -> Result<(), String> {
        let Self { source, setting, parameters } = self;
        if setting.inquiry.is_some() && !family.shared_flags.contains(&SharedFlag::Margins) {
            return Err(self.misfit("explain", family));
        }
        let shared = [
            (SharedFlag::GammaEdges, "gamma-edges", setting.gamma_edges > 0.0),
            (SharedFlag::GammaNodes, "gamma-nodes", setting.gamma_nodes > 0.0),
            (SharedFlag::Objective, "objective", setting.objective.is_some()),
            (SharedFlag::Budget, "budget", setting.budget.is_some()),
            (SharedFlag::Quota, "quota", setting.quota.is_some()),
            (SharedFlag::Alpha, "alpha", source.alpha.is_some()),
            (SharedFlag::Beta, "beta", source.beta.is_some()),
            (SharedFlag::PrizeScale, "prize-scale", source.prize_scale.is_some()),
            (SharedFlag::Root, "root", !source.roots.is_empty()),
            (SharedFlag::Samples, "samples", setting.sampling.is_some()),
        ];
        let shapes = setting.shape.flags().chain(source.shape.flags()).map(|flag| (SharedFlag::Shapes, flag.0, true));
        let shared = shared
            .into_iter()
            .chain(shapes)
            .filter(|(flag, _, is_given)| *is_given && !family.shared_flags.contains(flag));
        let foreign = parameters.names().filter(|&name| family.parameters.iter().all(|own| own.name != name));
        let misfit = shared.map(|(_, name, _)| name).chain(foreign).next();
        misfit.map_or(Ok(()), |name| Err(self.misfit(&format!("--{name}"), family)))
    }
}
