//! Switches and thresholds inside the solver.

/// Which parts of the solver run, and how exact it is. Only tests and benchmarks change these.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Reduction tests, heuristics and dual ascent. Without them branch-and-cut does all the work.
    pub reductions: bool,
    /// Where customers are few, bounding before the first reductions.
    pub bounds_first: bool,
    /// The dynamic programs for small treewidth.
    pub dp_finish: bool,
    /// Tables of any size that fits in memory, before any search.
    pub insists_on_tables: bool,
    /// The dynamic program for few terminals, in turns with branch-and-cut.
    pub few_terminals: bool,
    /// Branching without linear programs, in turns with branch-and-cut.
    pub enumeration: bool,
    /// Its first turn, in branches as large as the reduced graph: at least, and at most.
    pub first_turn: [usize; 2],
    /// Branch-and-cut has this many nodes before the second turn, and twice as many before each next.
    pub first_nodes: usize,
    /// An enumeration is shared out once it has done this much work, in jobs of a third as much.
    pub sequential_work: usize,
    /// Without a limit, a box whose graph is above this size gets recombination, and above a third of it the tables.
    pub large_box: usize,
    /// Under a limit, a reduced graph above this size is worth annealing and linear programs.
    pub large_graph: usize,
    /// There, linear programs join in once dual ascent's own gap is this share of all that is left.
    pub weak_dual: f64,
    /// Above this size a tree and a bound come before most reductions.
    pub huge_graph: usize,
    /// A core can make up for about this many customers of a district. More are branched on.
    pub district_depth: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            reductions: true,
            bounds_first: false,
            dp_finish: true,
            insists_on_tables: false,
            few_terminals: true,
            enumeration: true,
            first_turn: [15, 150],
            first_nodes: 32,
            sequential_work: 30_000,
            large_box: 3000,
            large_graph: 500,
            weak_dual: 0.5,
            huge_graph: 160_000,
            district_depth: 16.0,
        }
    }
}

impl Settings {
    /// Thresholds so low that instances which brute force can check reach every part of the solver.
    #[cfg(test)]
    pub const MINIATURE: Self = Self {
        reductions: true,
        bounds_first: false,
        dp_finish: true,
        insists_on_tables: false,
        few_terminals: true,
        enumeration: true,
        first_turn: [1, 2],
        first_nodes: 2,
        sequential_work: 200,
        large_box: 12,
        large_graph: 16,
        weak_dual: 0.5,
        huge_graph: 24,
        district_depth: 1.0,
    };
    /// A pass that shrinks the graph by less than this share has stalled.
    pub const PROGRESS: f64 = 0.03;
}
