/// Which parts of the solver run, and how exact it is. Only tests and benchmarks change these.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Reduction tests, heuristics and dual ascent. Without them branch-and-cut does all the work.
    pub reductions: bool,
    /// The dynamic program, once the remnant has treewidth at most 2.
    pub dp_finish: bool,
    /// Branching without linear programs, in turns with branch-and-cut.
    pub enumeration: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { reductions: true, dp_finish: true, enumeration: true }
    }
}

impl Settings {
    /// The relative gap that `optimal` promises.
    pub const OPTIMALITY_GAP: f64 = 1e-9;
    /// Trees within this relative distance of the incumbent count as ties, and are pruned.
    pub const TIE: f64 = 1e-10;
    /// The relative error allowed for in a long sum. It limits the proof when the reported
    /// objective is a small difference of large sums, as net worth can be.
    pub const ROUNDING: f64 = 1e-13;
    /// A pass that shrinks the graph by less than this share has stalled.
    pub const PROGRESS: f64 = 0.03;
}
