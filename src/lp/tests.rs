//! Bounds, warm starts and failures on small programs.

use std::sync::Arc;

use super::safe_bound::lagrangian;
use super::*;
use crate::base::Clock;
use crate::testing::seeds;

fn cover() -> LinearProgram {
    let pairs = [[0, 1], [1, 2], [0, 2]];
    LinearProgram {
        columns: vec![Column::binary(2.0, 0); 3],
        rows: pairs.map(|[first, second]| Row::at_least(vec![(first, 1.0), (second, 1.0)], 1.0)).to_vec(),
        offset: 10.0,
    }
}

#[test]
fn bounds_follow_rows_and_fixings() {
    let mut relaxation = Relaxation::new(cover(), 10.0, None, &Clock::default());
    assert_eq!(relaxation.solve(f64::INFINITY), LpStatus::Solved);
    assert!((relaxation.bound - 13.0).abs() < 1e-12 && relaxation.bound <= 13.0);
    relaxation.add_rows(vec![Row::at_least(vec![(0, 1.0), (1, 1.0), (2, 1.0)], 2.0)]);
    assert_eq!(relaxation.solve(13.9), LpStatus::CutOff);
    assert_eq!(relaxation.solve(14.1), LpStatus::Solved);
    relaxation.set_bounds(&[[1.0, 1.0], [0.0, 0.0], [0.0, 1.0]]);
    assert_eq!(relaxation.solve(f64::INFINITY), LpStatus::Solved);
    assert_eq!(relaxation.reduced_costs[..2], [f64::NEG_INFINITY, f64::INFINITY]);
    relaxation.set_bounds(&[[0.0, 0.0], [0.0, 0.0], [0.0, 1.0]]);
    assert_eq!(relaxation.solve(f64::INFINITY), LpStatus::CutOff);
}

#[test]
fn wrong_multipliers_never_overstate_the_optimum() {
    let program = cover();
    let rows: Vec<_> = program.rows.into_iter().map(Arc::new).collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..1000 {
        let multipliers = [(); 3].map(|()| 5.0 * random.f64() - 2.0);
        assert!(lagrangian(&program.columns, &rows, &multipliers, 10.0, &mut [2.0; 3]) <= 13.0);
    }
}

#[test]
fn a_resumed_program_is_worth_what_a_fresh_one_with_its_bounds_is() {
    let (clock, mut feasible) = (Clock::default(), 0);
    for (seed, mut random) in seeds(200) {
        let columns: Vec<_> = (0..12).map(|_| Column::binary(f64::from(random.i32(-3..9)), 0)).collect();
        let mut row = || {
            let terms =
                random.choose_multiple(0..12, 4).into_iter().map(|column| (column, f64::from(random.i32(-1..4))));
            Row::at_least(terms.filter(|term| term.1 != 0.0).collect(), 1.0)
        };
        let (rows, later): (Vec<_>, Vec<_>) = ((0..6).map(|_| row()).collect(), (0..2).map(|_| row()).collect());
        let mut relaxation = Relaxation::new(
            LinearProgram { columns: columns.clone(), rows: rows.clone(), offset: 5.0 },
            10.0,
            None,
            &clock,
        );
        relaxation.solve(f64::INFINITY);
        // The second bounds free some of the columns that the first have left out.
        for _ in 0..2 {
            let bounds: Vec<_> =
                (0..12).map(|_| [[0.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 1.0]][random.usize(..4)]).collect();
            relaxation = Relaxation::resume(&relaxation.checkpoint(), &bounds, &clock);
            relaxation.add_rows(later.clone());
            let columns =
                columns.iter().zip(&bounds).map(|(&column, &[lower, upper])| Column { lower, upper, ..column });
            let program =
                LinearProgram { columns: columns.collect(), rows: [rows.clone(), later.clone()].concat(), offset: 5.0 };
            let mut fresh = Relaxation::new(program.clone(), 10.0, None, &clock);
            let result = fresh.solve(f64::INFINITY);
            assert_eq!(relaxation.solve(f64::INFINITY), result, "seed {seed}");
            if result == LpStatus::Solved {
                feasible += 1;
                assert!((relaxation.bound - fresh.bound).abs() < 1e-9, "seed {seed}");
                assert!(program.rows.iter().all(|row| row.violation(&relaxation.point) < 1e-7), "seed {seed}");
            }
        }
    }
    assert!(feasible > 50);
}

#[test]
fn failing_calls_never_give_a_false_bound_or_point() {
    let (mut solved, mut unknown) = (0, 0);
    for (seed, _) in seeds(200) {
        with_random_failures(seed, || {
            let mut relaxation = Relaxation::new(cover(), 10.0, None, &Clock::default());
            relaxation.add_rows(vec![Row::at_least(vec![(0, 1.0), (1, 1.0), (2, 1.0)], 3.0)]);
            relaxation.solve(f64::INFINITY);
            relaxation.remove_rows(&[false, false, false, true]);
            relaxation.set_bounds(&[[0.0, 0.0], [0.0, 1.0], [0.0, 1.0]]);
            match relaxation.solve(f64::INFINITY) {
                LpStatus::Solved => {
                    solved += 1;
                    assert_eq!(relaxation.point, [0.0, 1.0, 1.0], "seed {seed}");
                }
                LpStatus::Unknown => unknown += 1,
                other => panic!("seed {seed}: {other:?}"),
            }
            assert!(relaxation.bound <= 14.0, "seed {seed}");
        });
    }
    assert!(solved > 50 && unknown > 50, "{solved} solved, {unknown} unknown");
}

#[test]
fn a_row_that_highs_refuses_leaves_a_true_bound() {
    let mut relaxation = Relaxation::new(cover(), 10.0, None, &Clock::default());
    relaxation.add_rows(vec![Row::at_least(vec![(0, 1e18)], 1.0)]);
    assert_eq!(relaxation.solve(f64::INFINITY), LpStatus::Unknown);
    assert!((9.0..=13.0).contains(&relaxation.bound));
}
