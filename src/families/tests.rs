//! Each family's audit passes its own solution, and fails one that was tampered with.

use super::interface::Family;
use super::multi_period::{Horizon, MultiPeriod};
use super::prize_tree::{PrizeTree, Question};
use super::stochastic::Stochastic;
use crate::{Instance, Network, Options, Problem, read_instance};

fn assert_audited<F: Family>(data: &F::Data, problem: &F::Problem, changes: [fn(&mut F::Solution); 2]) {
    for change in changes {
        let mut solution = F::solve(data, problem, &Options::default()).unwrap();
        assert_eq!(F::audit(data, problem, &solution), Ok(()));
        change(&mut solution);
        assert!(F::audit(data, problem, &solution).is_err());
    }
}

/// A path of three customers, beside `unused` nodes.
fn path(unused: usize) -> Instance {
    let prizes = std::iter::repeat_n(0.0, unused).chain([5.0, 4.0, 3.0]);
    let edges = [(unused, unused + 1, 1.0), (unused + 1, unused + 2, 1.0)];
    Instance::new(Network::from_arrays(prizes, edges).unwrap(), false)
}

#[test]
fn a_tree_is_audited() {
    assert_audited::<PrizeTree>(
        &path(0),
        &Question { problem: Problem::new(crate::Variant::Budget(crate::Limit::Absolute(2.0))), ..Question::default() },
        [|report| _ = report.solution.tree.as_mut().unwrap().edges.pop(), |report| report.solution.limit = Some(1.0)],
    );
}

#[test]
fn a_two_stage_plan_is_audited() {
    for unused in [0, 50] {
        let mut instance = read_instance("data/estate.stp").unwrap();
        (0..unused).for_each(|_| _ = instance.network.add_node("unused", 0.0).unwrap());
        assert_audited::<Stochastic>(
            &instance,
            &(),
            [|outcome| outcome.plan.as_mut().unwrap().first_stage.clear(), |outcome| outcome.objective = Some(1.0)],
        );
    }
}

#[test]
fn a_build_plan_is_audited() {
    for unused in [0, 50] {
        assert_audited::<MultiPeriod>(
            &path(unused),
            &Horizon::new(2).with_budget(1..=1, 1.0),
            [
                |outcome| outcome.plan.as_mut().unwrap().periods[1].edges.clear(),
                |outcome| outcome.objective = Some(1.0),
            ],
        );
    }
}
