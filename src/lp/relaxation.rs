use super::handle::{Claim, Handle};
use super::{Column, Program, Row};
use crate::model::Clock;

/// The objective is scaled to about this, which puts HiGHS's absolute tolerances far below ours.
const SCALED_OBJECTIVE: f64 = 4096.0;
const DUAL_TOLERANCE: f64 = 1e-9;
/// The share of a step that all perturbations together may add.
const JITTER: f64 = 0.05;
/// The rounding allowed for in a recomputed bound, relative to the size of its terms.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Outcome {
    /// There is a point, and a bound.
    Solved,
    /// Proved: nothing is below the cutoff.
    CutOff,
    /// HiGHS gave no usable answer. The bound is still true.
    Unknown,
    Stopped,
}

/// A linear program that keeps its basis while rows and bounds change.
pub struct Relaxation {
    handle: Handle,
    columns: Vec<Column>,
    rows: Vec<Row>,
    offset: f64,
    scale: f64,
    /// How far HiGHS's objective must pass a cutoff before the true bound is likely to.
    allowance: f64,
    pub point: Vec<f64>,
    /// A true lower bound after any solve.
    pub bound: f64,
    /// Moving a column by 1 from the bound that its sign points to raises `bound` by this much.
    pub reduced_costs: Vec<f64>,
    /// The same before fixed columns are marked: how `bound` moves with the value that they have.
    pub slopes: Vec<f64>,
    pub iterations: usize,
}

impl Relaxation {
    /// `magnitude` is the rough size of the objective values that matter.
    ///
    /// If values differ by multiples of a `step`, ties abound, and HiGHS's own perturbation, drawn
    /// anew for each solve, sends the point to another corner of the optimal face after every round
    /// of cuts. A fixed one keeps it in place. Bounds use the true costs, and lose a sliver of a step.
    pub fn new(program: Program, magnitude: f64, step: Option<f64>, clock: &Clock) -> Self {
        let Program { columns, rows, offset } = program;
        // A power of two scales without rounding.
        let scale = if magnitude.is_normal() {
            (SCALED_OBJECTIVE / magnitude.abs()).log2().round().min(900.0).exp2()
        } else {
            1.0
        };
        let column_count = columns.len();
        let jitter = step.map_or(0.0, |step| JITTER * step * scale / column_count.max(100) as f64);
        let jitter = if jitter > 100.0 * DUAL_TOLERANCE { jitter } else { 0.0 };
        let mut random = fastrand::Rng::with_seed(0);
        let scaled: Vec<_> = columns
            .iter()
            .map(|&column| Column { cost: column.cost * scale + jitter * random.f64(), ..column })
            .collect();
        let mut handle = Handle::new(&scaled, clock);
        handle.set_option("presolve", "off");
        handle.set_option("solver", "simplex");
        handle.set_option("simplex_scale_strategy", 0);
        // Devex: steepest-edge weights would be recomputed after every round of cuts.
        handle.set_option("simplex_dual_edge_weight_strategy", 1);
        handle.set_option("dual_feasibility_tolerance", DUAL_TOLERANCE);
        handle.set_option("primal_feasibility_tolerance", 1e-9);
        if jitter > 0.0 {
            handle.set_option("dual_simplex_cost_perturbation_multiplier", 0.0);
        }
        handle.add_rows(&rows);
        Self {
            handle,
            point: vec![0.0; columns.len()],
            reduced_costs: vec![0.0; columns.len()],
            columns,
            rows,
            offset,
            scale,
            allowance: 1e-7 + jitter * column_count as f64,
            bound: f64::NEG_INFINITY,
            slopes: vec![0.0; column_count],
            iterations: 0,
        }
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn add_rows(&mut self, rows: Vec<Row>) {
        self.handle.add_rows(&rows);
        self.rows.extend(rows);
    }

    /// Removes and returns the marked rows. The basis survives if all of them are slack.
    pub fn remove_rows(&mut self, doomed: &[bool]) -> Vec<Row> {
        self.handle.delete_rows(doomed);
        let mut marks = doomed.iter();
        self.rows.extract_if(.., |_| marks.next() == Some(&true)).collect()
    }

    /// Sets the `[lower, upper]` of every column.
    pub fn set_bounds(&mut self, bounds: &[[f64; 2]]) {
        let mut changes = Vec::new();
        for (index, (column, &[lower, upper])) in self.columns.iter_mut().zip(bounds).enumerate() {
            if (column.lower, column.upper) != (lower, upper) {
                (column.lower, column.upper) = (lower, upper);
                changes.push((index, lower, upper));
            }
        }
        if !changes.is_empty() {
            self.handle.set_bounds(&changes);
        }
    }

    /// Solves by the dual simplex method, which may stop as soon as it passes `cutoff`.
    pub fn solve(&mut self, cutoff: f64) -> Outcome {
        let mut outcome = self.attempt(cutoff, cutoff);
        if outcome == Outcome::Unknown {
            outcome = self.attempt(cutoff, f64::INFINITY);
        }
        if outcome == Outcome::Unknown {
            self.handle.forget_basis();
            outcome = self.attempt(cutoff, f64::INFINITY);
        }
        outcome
    }

    fn attempt(&mut self, cutoff: f64, stop_at: f64) -> Outcome {
        self.handle.set_option("objective_bound", (stop_at - self.offset) * self.scale + self.allowance);
        let claim = self.handle.run();
        self.iterations += self.handle.iterations();
        if claim == Claim::Infeasible && self.handle.dual_ray().is_some_and(|ray| self.proves_infeasible(&ray)) {
            self.bound = f64::INFINITY;
            return Outcome::CutOff;
        }
        let (point, mut duals) = self.handle.solution();
        self.point = point;
        duals.iter_mut().for_each(|dual| *dual /= self.scale);
        self.reduced_costs = self.columns.iter().map(|column| column.cost).collect();
        self.bound = lagrangian(&self.columns, &self.rows, &duals, self.offset, &mut self.reduced_costs);
        self.slopes.clone_from(&self.reduced_costs);
        // The bound has paid for a fixed column already, and it cannot move at any price.
        for (cost, column) in
            self.reduced_costs.iter_mut().zip(&self.columns).filter(|(_, column)| column.lower == column.upper)
        {
            *cost = if column.lower > 0.0 { f64::NEG_INFINITY } else { f64::INFINITY };
        }
        match claim {
            _ if self.bound >= cutoff => Outcome::CutOff,
            Claim::Optimal => Outcome::Solved,
            Claim::Interrupted => Outcome::Stopped,
            _ => Outcome::Unknown,
        }
    }

    /// With no objective every point is worth 0, so a positive bound means that there is no point.
    fn proves_infeasible(&self, ray: &[f64]) -> bool {
        lagrangian(&self.columns, &self.rows, ray, 0.0, &mut vec![0.0; self.columns.len()]) > 0.0
    }
}

/// The least value of the Lagrangian over the columns' bounds: a lower bound for *any* multipliers.
/// `costs` become reduced costs.
fn lagrangian(columns: &[Column], rows: &[Row], multipliers: &[f64], offset: f64, costs: &mut [f64]) -> f64 {
    let (mut bound, mut size) = (offset, offset.abs());
    let mut add = |term: f64| {
        bound += term;
        size += term.abs();
    };
    for (row, &multiplier) in rows.iter().zip(multipliers) {
        let side = if multiplier > 0.0 { row.lower } else { row.upper };
        if multiplier != 0.0 && multiplier.is_finite() && side.is_finite() {
            add(multiplier * side);
            for &(column, coefficient) in &row.terms {
                costs[column] -= multiplier * coefficient;
            }
        }
    }
    for (column, &cost) in columns.iter().zip(costs.iter()) {
        add(cost * if cost > 0.0 { column.lower } else { column.upper });
    }
    bound - ROUNDING * size
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cover() -> Program {
        let pairs = [[0, 1], [1, 2], [0, 2]];
        Program {
            columns: vec![Column::binary(2.0, 0); 3],
            rows: pairs.map(|[first, second]| Row::at_least(vec![(first, 1.0), (second, 1.0)], 1.0)).to_vec(),
            offset: 10.0,
        }
    }

    #[test]
    fn bounds_follow_rows_and_fixings() {
        let mut relaxation = Relaxation::new(cover(), 10.0, None, &Clock::default());
        assert_eq!(relaxation.solve(f64::INFINITY), Outcome::Solved);
        assert!((relaxation.bound - 13.0).abs() < 1e-12 && relaxation.bound <= 13.0);
        relaxation.add_rows(vec![Row::at_least(vec![(0, 1.0), (1, 1.0), (2, 1.0)], 2.0)]);
        assert_eq!(relaxation.solve(13.9), Outcome::CutOff);
        assert_eq!(relaxation.solve(14.1), Outcome::Solved);
        relaxation.set_bounds(&[[1.0, 1.0], [0.0, 0.0], [0.0, 1.0]]);
        assert_eq!(relaxation.solve(f64::INFINITY), Outcome::Solved);
        assert_eq!(relaxation.reduced_costs[..2], [f64::NEG_INFINITY, f64::INFINITY]);
        relaxation.set_bounds(&[[0.0, 0.0], [0.0, 0.0], [0.0, 1.0]]);
        assert_eq!(relaxation.solve(f64::INFINITY), Outcome::CutOff);
    }

    #[test]
    fn wrong_multipliers_never_overstate_the_optimum() {
        let program = cover();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let multipliers = [(); 3].map(|()| 5.0 * random.f64() - 2.0);
            assert!(lagrangian(&program.columns, &program.rows, &multipliers, 10.0, &mut [2.0; 3]) <= 13.0);
        }
    }
}
