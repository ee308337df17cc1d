use std::ops::ControlFlow;
use std::time::Instant;

use super::*;

/// Each job depends on all results merged before it.
struct Chain {
    state: u64,
    under_way: usize,
    merged: Vec<u64>,
    stop_at: usize,
    left: usize,
}

impl Scheduler for Chain {
    type Job = u64;
    type Output = u64;

    fn next(&mut self) -> Option<u64> {
        (self.left > 0 && self.under_way <= (self.state % 7) as usize).then(|| {
            (self.under_way, self.left) = (self.under_way + 1, self.left - 1);
            self.state ^ self.left as u64
        })
    }

    fn merge(&mut self, output: u64) -> ControlFlow<()> {
        (self.under_way, self.state) = (self.under_way - 1, self.state.rotate_left(9) ^ output);
        self.merged.push(output);
        if self.merged.len() == self.stop_at { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

fn chain(workers: &Workers, seed: u64, stop_at: usize) -> Vec<u64> {
    let mut chain = Chain { state: seed, under_way: 0, merged: Vec::new(), stop_at, left: 300 };
    workers.schedule(&mut chain, |job| {
        // Uneven lengths make jobs overtake each other.
        let mut random = fastrand::Rng::with_seed(job);
        (0..=random.u32(..4).pow(8)).fold(0, |sum, _| sum ^ random.u64(..))
    });
    chain.merged
}

#[test]
fn nested_pipelines_merge_the_same_results_on_any_number_of_threads() {
    let run = |threads: usize| {
        let workers = Workers::new(Some(threads));
        workers.map((0..12).collect(), |seed| chain(&workers, seed, if seed % 2 == 0 { 100 } else { usize::MAX }))
    };
    let alone = run(1);
    assert_eq!((alone[0].len(), alone[1].len()), (100, 300));
    for threads in [2, 3, 8] {
        assert_eq!(run(threads), alone, "{threads} threads");
    }
}

#[test]
fn the_critical_path_adds_steps_and_takes_the_longest_of_parallel_jobs() {
    let pretend = |hours: f64| Load { work: 3600.0 * hours, critical_path: 3600.0 * hours }.book(Instant::now());
    for workers in [1, 4].map(|threads| Workers::new(Some(threads))) {
        let ((), load) = Load::of(|| {
            pretend(1.0);
            workers.join(|| pretend(3.0), || workers.map(vec![2.0, 4.0, 1.0], pretend));
        });
        assert_eq!([load.work, load.critical_path].map(|seconds| (seconds / 3600.0).round()), [11.0, 5.0]);
    }
}

#[test]
fn every_round_does_each_job_once_and_sees_the_one_before() {
    for threads in [1, 2, 5] {
        let (mut round, mut expected) = (0, 0);
        Workers::new(Some(threads)).repeat(
            vec![0_u64; 7],
            |visit| {
                visit(&mut |&sum| assert_eq!(sum, expected, "{threads} threads"));
                round += 1;
                expected += round;
                (round <= 300).then_some(round)
            },
            |sum, round| *sum += round,
        );
        assert_eq!(round, 301);
    }
}

#[test]
fn a_panic_in_a_round_ends_all_threads() {
    for failing in 0..4 {
        let run = || Workers::new(Some(3)).repeat((0..4).collect(), |_| Some(()), |job, ()| assert_ne!(*job, failing));
        assert!(std::panic::catch_unwind(run).is_err());
    }
}
