//! A mixed-integer linear program as plain data: columns with bounds and costs, and sparse rows.

/// A variable. Safe bounds need both of its bounds to be finite.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    /// `None` for a continuous variable; any other takes whole values.
    /// Branching takes the highest priority that is fractional.
    pub priority: Option<u8>,
}

impl Column {
    pub fn binary(cost: f64, priority: u8) -> Self {
        Self { cost, lower: 0.0, upper: 1.0, priority: Some(priority) }
    }

    pub fn continuous(cost: f64, upper: f64) -> Self {
        Self { cost, lower: 0.0, upper, priority: None }
    }

    /// The largest absolute value that it can take.
    pub fn magnitude(&self) -> f64 {
        self.lower.abs().max(self.upper.abs())
    }
}

/// `lower <= sum of coefficient * column <= upper`, with each column named at most once.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub terms: Vec<(usize, f64)>,
    pub lower: f64,
    pub upper: f64,
}

impl Row {
    pub fn at_least(terms: Vec<(usize, f64)>, lower: f64) -> Self {
        Self { terms, lower, upper: f64::INFINITY }
    }

    pub fn at_most(terms: Vec<(usize, f64)>, upper: f64) -> Self {
        Self { terms, lower: f64::NEG_INFINITY, upper }
    }

    pub fn equal(terms: Vec<(usize, f64)>, value: f64) -> Self {
        Self { terms, lower: value, upper: value }
    }

    /// The same row in a program that has `start` more columns before its own.
    pub fn shifted(mut self, start: usize) -> Self {
        self.terms.iter_mut().for_each(|term| term.0 += start);
        self
    }

    /// How far the point is outside the row; negative by the slack when it is inside.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let activity: f64 = self.terms.iter().map(|&(column, coefficient)| coefficient * point[column]).sum();
        (self.lower - activity).max(activity - self.upper)
    }
}

/// Minimise `offset + sum of cost * column` within the rows.
#[derive(Clone, Debug, Default)]
pub struct LinearProgram {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub offset: f64,
}

impl LinearProgram {
    /// Adds another program, with its objective times `weight`, and returns its first column.
    pub fn append(&mut self, other: Self, weight: f64) -> usize {
        let start = self.columns.len();
        self.columns.extend(other.columns.into_iter().map(|column| Column { cost: weight * column.cost, ..column }));
        self.rows.extend(other.rows.into_iter().map(|row| row.shifted(start)));
        self.offset += weight * other.offset;
        start
    }

    pub fn add_column(&mut self, column: Column) -> usize {
        self.columns.push(column);
        self.columns.len() - 1
    }
}
