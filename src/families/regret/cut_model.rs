//! Branch-and-cut on the directed cut model, with a column for what the best rival is worth.
//!
//! ```text
//! min  high cost of the tree + high prizes outside it - rival        rival <= each rival cut
//! ```
//!
//! Regret does not depend on directions, so the search branches on columns for the edges, and arcs stay continuous.

use super::game::Game;
use super::incumbent::Incumbent;
use super::nominal::Depth;
use super::rival_cut::{RivalCut, RivalCuts};
use crate::base::tolerances::WHOLE_VIOLATION;
use crate::base::{Phase, Workers};
use crate::lp::{Column, LinearProgram, Row, exact_scale};
use crate::model::Tree;
use crate::search::branch_and_cut::{Cuts, INTEGRALITY, Plugin, Separator, Start, VIOLATION, branch_and_cut};
use crate::steiner::arborescence::{Connectivity, LocalRows, Model};

/// The heuristics may take one exact solve for so many simplex iterations.
const ITERATIONS_PER_SOLVE: usize = 50;

pub fn search(incumbent: &mut Incumbent, seeds: &[RivalCut]) {
    let (game, goal, phase) = (incumbent.game, incumbent.context.goal, Phase::start("branch-and-cut"));
    let root = game.reduced.required_nodes().max_by_key(|&node| game.graph().links(node).len());
    let model = Model::new(&game.reduced, root, None);
    let unit = exact_scale(game.scale / game.graph().node_count() as f64);
    let layout = Layout { game, model: &model, rival_cuts: RivalCuts::new(game), unit };
    let mut rows = LocalRows(&model).initial(&game.reduced.lowest_costs());
    rows.extend(seeds.iter().enumerate().map(|(band, cut)| layout.row(band, cut)));
    let separators = || Box::new(Separation::new(&layout)) as Box<dyn Separator>;
    let (program, bound, step) = (layout.program(), incumbent.context.bound, incumbent.step);
    let start = Start { program, seeds: rows, bound, step, separators: Some(&separators) };
    let earlier_solves = incumbent.context.solved;
    let mut plugin = Search { separation: Separation::new(&layout), incumbent, earlier_solves, has_failed: false };
    let report = branch_and_cut(start, &mut plugin, &goal.workers, goal.clock);
    incumbent.context.effort.add(&report.effort);
    incumbent.raise(report.bound);
    phase.end(format_args!("bound {}, best {}", report.bound, incumbent.best.regret));
}

/// The model's columns, then one for each edge, then one for each band.
struct Layout<'a> {
    game: &'a Game<'a>,
    model: &'a Model<'a>,
    rival_cuts: RivalCuts<'a>,
    /// What a band's column counts in, so that its rows have coefficients near 1.
    unit: f64,
}

impl Layout<'_> {
    fn column(&self, item: usize) -> usize {
        match item.checked_sub(self.game.graph().edge_count()) {
            Some(node) => self.model.arcs.len() + node,
            None => self.model.column_count() + item,
        }
    }

    fn band_column(&self, band: usize) -> usize {
        self.model.column_count() + self.game.graph().edge_count() + band
    }

    fn program(&self) -> LinearProgram {
        let (game, model) = (self.game, self.model);
        let mut program = model.program(&game.weights(|_, _| 0.0, |_, _| 0.0), 0.0);
        program.columns[..model.arcs.len()].iter_mut().for_each(|arc| arc.priority = None);
        let mut tolls = 0.0;
        for node in game.optional_nodes() {
            let prize = game.reduced.prize[node];
            program.columns[model.node_column(node)] = Column::binary(-prize.high, 1);
            program.offset += prize.high;
            tolls += prize.low.min(0.0);
        }
        for edge in game.graph().edges() {
            let column = program.add_column(Column::binary(game.reduced.cost[edge].high, 0));
            let arcs = model.edge_columns(edge).map(|arc| (arc, 1.0));
            program.rows.push(Row::equal(arcs.chain([(column, -1.0)]).collect(), 0.0));
        }
        let band =
            Column { lower: 2.0 * tolls / self.unit, ..Column::continuous(-self.unit, 2.0 * game.scale / self.unit) };
        program.columns.extend(std::iter::repeat_n(band, self.rival_cuts.band_count()));
        program
    }

    fn row(&self, band: usize, cut: &RivalCut) -> Row {
        let slopes = cut.slopes.iter().enumerate().filter(|entry| *entry.1 != 0.0);
        let terms = slopes.map(|(item, slope)| (self.column(item), -slope / self.unit));
        Row::at_most(terms.chain([(self.band_column(band), 1.0)]).collect(), cut.constant / self.unit)
    }

    /// Values that are nearly whole become so, which keeps noise out of the order of the edges.
    fn usage(&self, point: &[f64]) -> Vec<f64> {
        let snapped =
            |value: f64| if (value - value.round()).abs() < INTEGRALITY { value.round().abs() } else { value };
        (0..self.game.item_count()).map(|item| snapped(point[self.column(item)])).collect()
    }

    /// The tree that a whole usage holds, if it has all required nodes.
    fn tree(&self, usage: &[f64]) -> Option<Tree> {
        let (game, mut required) = (self.game, self.game.reduced.required_nodes());
        let start = game.graph().nodes().find(|&node| usage[game.item(node)] == 1.0)?;
        let tree = game.graph().reach(start, |_, link| usage[link.edge] == 1.0).sorted();
        required.all(|node| tree.nodes.binary_search(&node).is_ok()).then_some(tree)
    }
}

fn is_whole(usage: &[f64]) -> bool {
    usage.iter().all(|share| share.fract() == 0.0)
}

struct Separation<'a> {
    layout: &'a Layout<'a>,
    connectivity: Connectivity<'a>,
}

impl<'a> Separation<'a> {
    fn new(layout: &'a Layout<'a>) -> Self {
        Self { layout, connectivity: Connectivity::new(layout.model, layout.game.clock) }
    }
}

impl Separator for Separation<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.connectivity.separate(point, cuts);
        let (layout, game, usage) = (self.layout, self.layout.game, self.layout.usage(point));
        let (depth, violation) =
            if is_whole(&usage) { (Depth::Proof, WHOLE_VIOLATION) } else { (Depth::Presolve, VIOLATION) };
        let rival = game.solve(&game.worst_case(&usage), depth, &Workers::Alone).tree;
        for (band, cut) in layout.rival_cuts.at(&usage, &rival).iter().enumerate() {
            let row = layout.row(band, cut);
            if row.violation(point) > violation {
                cuts.add("rival", row);
            }
        }
    }
}

struct Search<'a, 'b, 'c> {
    separation: Separation<'a>,
    incumbent: &'a mut Incumbent<'b, 'c>,
    earlier_solves: usize,
    /// The adversary could not decide the last whole point.
    has_failed: bool,
}

impl Separator for Search<'_, '_, '_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.separation.separate(point, cuts);
    }
}

impl Plugin for Search<'_, '_, '_> {
    fn improve(&mut self, point: &[f64], iterations: usize) {
        let layout = self.separation.layout;
        let (game, usage) = (layout.game, layout.usage(point));
        if is_whole(&usage) {
            self.has_failed = layout.tree(&usage).is_some_and(|tree| self.incumbent.offer(tree).is_none());
        } else if (self.incumbent.context.solved - self.earlier_solves) * ITERATIONS_PER_SOLVE <= iterations {
            let weights = game.weights(
                |edge, cost| (cost.low + cost.high) * (1.0 - usage[edge]),
                |node, prize| match (prize.low + prize.high, usage[game.item(node)]) {
                    (prize, share) if prize > 0.0 => prize * share,
                    (toll, share) => toll * (1.0 - share),
                },
            );
            self.incumbent.context.solved += 1;
            self.incumbent.recombine(game.solve(&weights, Depth::Presolve, &Workers::Alone).tree);
        }
    }

    fn has_evaluated(&self, _: &[f64]) -> bool {
        !self.has_failed
    }

    fn cutoff(&self) -> f64 {
        self.incumbent.cutoff()
    }

    fn is_satisfied(&mut self, bound: f64) -> bool {
        self.incumbent.raise(bound)
    }
}
