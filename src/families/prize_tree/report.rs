//! What a command asks of the prize tree, and all that it gets: the tree, and any simulation or explanation of it.

use std::time::Instant;

use super::decision::{Explanation, Simulation, explain, price_plan, simulate_solution, worst_case_line};
use super::{Solution, describe, solve};
use crate::base::Options;
use crate::families::description::Description;
use crate::model::{Inquiry, Network, Problem, Sampling, SolveError, Tree};

#[derive(Default)]
pub struct Question {
    pub problem: Problem,
    pub sampling: Option<Sampling>,
    pub inquiry: Option<Inquiry>,
}

pub struct Report {
    pub solution: Solution,
    simulation: Option<Simulation>,
    explanation: Option<Explanation>,
    is_users_plan: bool,
}

impl Question {
    pub fn answer(&self, network: &Network, options: &Options) -> Result<Report, SolveError> {
        let Some(inquiry) = &self.inquiry else {
            return Ok(self.report(network, solve(network, &self.problem, options)?, options));
        };
        let explanation = explain(network, &self.problem, inquiry, options)?;
        let report = self.report(network, explanation.solution.clone(), options);
        Ok(Report { explanation: Some(explanation), ..report })
    }

    pub fn evaluate(&self, network: &Network, plan: &Tree, options: &Options) -> Result<Report, SolveError> {
        let solution = price_plan(network, &self.problem, plan, options)?;
        Ok(Report { is_users_plan: true, ..self.report(network, solution, options) })
    }

    fn report(&self, network: &Network, mut solution: Solution, options: &Options) -> Report {
        let start = Instant::now();
        let simulation =
            self.sampling.and_then(|sampling| simulate_solution(network, &self.problem, &solution, &sampling, options));
        solution.elapsed += start.elapsed();
        Report { solution, simulation, explanation: None, is_users_plan: false }
    }

    pub fn describe<'a>(&'a self, network: &'a Network, report: &'a Report) -> Description<'a> {
        let valuation = report.solution.valuation.as_ref().filter(|_| report.is_users_plan);
        let description = describe(network, &self.problem, &report.solution)
            .with_figures(valuation.and_then(|valuation| worst_case_line(network, valuation)))
            .with_figures(report.simulation.iter().flat_map(|simulation| simulation.figures(self.problem.variant)));
        match report.explanation.as_ref().zip(self.inquiry.as_ref()) {
            Some((explanation, inquiry)) => explanation.describe(description, &self.problem, inquiry),
            None => description,
        }
    }
}
