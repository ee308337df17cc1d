//! A run may be stopped anywhere, also before its share of a budget is known.

use super::*;
use crate::base::Cancel;
use crate::model::within_limit;
use crate::testing::assert_truthful;

#[test]
fn a_stopped_run_keeps_its_share_and_a_true_bound() {
    let mut drafts = 0;
    for (seed, mut random) in seeds(1500) {
        let (network, problem) = random_case(&mut random, Shape::MEDIUM, Kind::Plain);
        let problem = Problem { variant: Variant::Budget(Limit::Share(random.f64())), ..problem };
        let exact = solved(&network, &problem, Method::Lemma, Settings::default());
        let cancel = Cancel::new().with_work_limit(random.u64(..40_000));
        let settings = [Settings::MINIATURE, Settings::default()][seed as usize % 2];
        let options = Options { settings, ..Options::default().with_threads(1).with_cancel(cancel) };
        let stopped = solve(&network, &problem, &options).unwrap();
        assert_truthful(
            stopped.status,
            [stopped.bound, stopped.objective()],
            exact.objective().unwrap_or(f64::INFINITY),
            seed,
        );
        if let (Some(valuation), Some(budget)) = (&stopped.valuation, exact.limit) {
            assert!(valuation.load(problem.variant) <= within_limit(stopped.limit.unwrap()), "seed {seed}");
            assert!(stopped.limit <= Some(within_limit(budget)), "seed {seed}");
            drafts += usize::from(stopped.reason.is_some() && stopped.bound > Some(0.0));
        }
    }
    assert!(drafts > 10, "{drafts}");
}
