//! Help with a decision: what a given plan is worth, how much protection is enough, and how sure each part of the best
//! tree is.
//!
//! ```
//! use hedgerow::decision::{Inquiry, Sampling, evaluate, explain, simulate};
//! use hedgerow::{Network, Options, Problem, Tree};
//!
//! let mut network = Network::new();
//! let exchange = network.add_node("exchange", 0.0)?;
//! let school = network.add_node("school", 40.0)?;
//! let river = network.add_edge(exchange, school, (10.0, 35.0))?;
//! let road = network.add_edge(exchange, school, (18.0, 20.0))?;
//! network.require(exchange)?;
//! let (problem, options) = (Problem::default().with_gamma(1.0, 0.0), Options::default());
//!
//! let plan = Tree::from_edges(&network, [river])?;
//! assert_eq!(evaluate(&network, &problem, &plan, &options)?.excess(), Some(15.0));
//! assert_eq!(simulate(&network, &problem, &plan, &Sampling::default(), &options)?.exceeds, 0.0);
//!
//! let explanation = explain(&network, &problem, &Inquiry::default(), &options)?;
//! let (edge, margin) = explanation.edge_margins[0];
//! assert_eq!((edge, margin.exact()), (road, Some(15.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod evaluation;
mod margins;
mod protection;
mod simulation;

pub use evaluation::{Evaluation, evaluate};
pub(crate) use evaluation::{price_plan, worst_case_line};
pub use margins::{Alternative, Explanation, Margin, explain};
pub use protection::{Protection, least_protection};
#[cfg(feature = "cli")]
pub(crate) use protection::{least_among, simulate_all};
#[cfg(feature = "cli")]
pub(crate) use simulation::exposed_counts;
pub(crate) use simulation::simulate_solution;
pub use simulation::{Simulation, Spread, simulate};

pub use crate::model::{Draw, Inquiry, Sampling};
