//! The search alone, on random small mixed-integer programs, against HiGHS's MIP solver.

use highs::{HighsModelStatus, RowProblem, Sense};

use super::*;
use crate::base::{Clock, Workers};
use crate::lp::{Column, LinearProgram, Row, with_random_failures};
use crate::testing::seeds;

/// Holds some rows back as cuts, and accepts only what the search has made whole.
struct LazyRows<'a> {
    program: &'a LinearProgram,
    rows: &'a [Row],
    best: f64,
}

impl Separator for LazyRows<'_> {
    fn separate(&mut self, point: &[f64], cuts: &mut Cuts) {
        self.rows.iter().for_each(|row| _ = cuts.add_if_violated("lazy", row.clone(), point));
    }
}

impl Plugin for LazyRows<'_> {
    fn improve(&mut self, point: &[f64], _: usize) {
        let entries = || self.program.columns.iter().zip(point);
        if entries().all(|(column, value)| column.priority.is_none() || (value - value.round()).abs() < INTEGRALITY)
            && self.program.rows.iter().all(|row| row.violation(point) <= VIOLATION)
        {
            self.best =
                self.best.min(self.program.offset + entries().map(|(column, value)| column.cost * value).sum::<f64>());
        }
    }

    fn cutoff(&self) -> f64 {
        self.best - 1e-7
    }

    fn is_satisfied(&mut self, _: f64) -> bool {
        false
    }
}

/// Binary, general integer, fixed and continuous columns, some with negative or fractional bounds.
fn random_program(random: &mut fastrand::Rng) -> LinearProgram {
    let column = |_| {
        let (cost, lower) = (f64::from(random.i32(-9..10)), f64::from(random.i32(-6..4)));
        let integer =
            Column { lower, upper: lower + f64::from(random.i32(0..12)), ..Column::binary(cost, random.u8(0..2)) };
        match random.u32(0..8) {
            0 => Column::binary(cost, 0),
            1 => Column { priority: None, ..integer },
            2 => Column { lower: lower - 0.5, upper: integer.upper + 0.5, ..integer },
            _ => integer,
        }
    };
    let columns: Vec<_> = (0..10).map(column).collect();
    let inside: Vec<_> =
        columns.iter().map(|column| column.lower + random.f64() * (column.upper - column.lower)).collect();
    let row = |_| {
        let named = random.choose_multiple(0..columns.len(), 5).into_iter();
        let terms: Vec<_> =
            named.map(|column| (column, f64::from(random.i32(1..9) * [-1, 1][random.usize(..2)]))).collect();
        let activity = terms.iter().map(|&(column, coefficient)| coefficient * inside[column]).sum::<f64>().round();
        match random.u32(0..5) {
            0 => Row::equal(terms, activity),
            1 | 2 => Row::at_most(terms, activity),
            _ => Row::at_least(terms, activity),
        }
    };
    LinearProgram { rows: (0..6).map(row).collect(), columns, offset: 3.0 }
}

fn optimum_by_highs(program: &LinearProgram) -> f64 {
    let mut problem = RowProblem::default();
    let add = |column: &Column| {
        problem.add_column_with_integrality(column.cost, column.lower..=column.upper, column.priority.is_some())
    };
    let columns: Vec<_> = program.columns.iter().map(add).collect();
    for row in &program.rows {
        problem.add_row(
            row.lower..=row.upper,
            row.terms.iter().map(|&(column, coefficient)| (columns[column], coefficient)),
        );
    }
    let mut model = problem.optimise(Sense::Minimise);
    model.set_option("threads", 1);
    model.set_option("mip_rel_gap", 0.0);
    let solved = model.solve();
    match solved.status() {
        HighsModelStatus::Optimal => program.offset + solved.objective_value(),
        HighsModelStatus::Infeasible => f64::INFINITY,
        status => panic!("HiGHS ended with {status:?}"),
    }
}

/// The best value found and the report. Without `threads`, nodes are solved one at a time.
fn search(program: &LinearProgram, threads: Option<usize>) -> (f64, Report) {
    let (known, rows) = program.rows.split_at(4);
    let plugin = || LazyRows { program, rows, best: f64::INFINITY };
    let (separators, mut own): (Separators, _) = (&|| Box::new(plugin()), plugin());
    let start = Start {
        program: LinearProgram { rows: known.to_vec(), ..program.clone() },
        seeds: Vec::new(),
        bound: f64::NEG_INFINITY,
        step: program.columns.iter().all(|column| column.priority.is_some()).then_some(1.0),
        separators: threads.map(|_| separators),
    };
    let report = branch_and_cut(start, &mut own, &Workers::new(threads.or(Some(1))), &Clock::default());
    (own.best, report)
}

fn agree(value: f64, expected: f64) -> bool {
    value == expected || (value - expected).abs() < 1e-4
}

#[test]
fn mixed_integer_programs_have_the_optimum_of_highs() {
    let (mut branched, mut infeasible) = (0, 0);
    for (seed, mut random) in seeds(150) {
        let program = random_program(&mut random);
        let expected = optimum_by_highs(&program);
        let results = [None, Some(1), Some(3)].map(|threads| search(&program, threads));
        for (best, report) in &results {
            assert!(
                agree(*best, expected) && report.bound == f64::INFINITY,
                "seed {seed}: {best}, expected {expected}"
            );
        }
        assert_eq!(results[1].1.effort, results[2].1.effort, "seed {seed}");
        branched += usize::from(results[0].1.effort.nodes > 10);
        infeasible += usize::from(expected == f64::INFINITY);
    }
    assert!(branched > 30 && infeasible > 0, "{branched} branched, {infeasible} infeasible");
}

#[test]
fn a_half_is_no_whole_number() {
    let row = Row::at_most(vec![(0, 2.0)], 5.0);
    let program = |lower, upper| LinearProgram {
        columns: vec![Column { lower, upper, ..Column::binary(-1.0, 0) }],
        rows: vec![row.clone(); 4],
        offset: 0.0,
    };
    assert_eq!(search(&program(0.0, 9.0), None).0, -2.0);
    let (best, report) = search(&program(1.2, 1.8), None);
    assert_eq!((best, report.bound), (f64::INFINITY, f64::INFINITY));
}

#[test]
fn the_reported_bound_covers_the_nodes_whose_programs_failed() {
    let (mut proved, mut unproved) = (0, 0);
    for (seed, mut random) in seeds(60) {
        let program = random_program(&mut random);
        let (expected, (best, report)) =
            (optimum_by_highs(&program), with_random_failures(seed, || search(&program, None)));
        assert!(best >= expected - 1e-4 && best.min(report.bound) <= expected + 1e-4, "seed {seed}");
        *if report.bound == f64::INFINITY { &mut proved } else { &mut unproved } += 1;
    }
    assert!(proved > 5 && unproved > 5, "{proved} proved, {unproved} unproved");
}
