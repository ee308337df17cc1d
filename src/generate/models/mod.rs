//! Random instances of the families that have tables of their own, with one file a family.

mod capacity;
mod facility;
mod regret;
mod two_level;
mod vulnerability;

use rand_chacha::ChaCha8Rng;

/// Each is a subcommand of `hedgerow generate`.
pub const GENERATORS: &[Generator] =
    &[regret::GENERATOR, two_level::GENERATOR, capacity::GENERATOR, facility::GENERATOR, vulnerability::GENERATOR];

pub struct Generator {
    /// That of its model.
    pub name: &'static str,
    /// One line of help.
    pub about: &'static str,
    pub knobs: &'static [Knob],
    /// Gets a value for each knob, in order.
    pub make: fn(&[usize], &mut ChaCha8Rng) -> Vec<Table>,
}

/// A flag of a generator.
pub struct Knob {
    pub name: &'static str,
    pub help: &'static str,
    pub values: Values,
}

pub enum Values {
    Count {
        default: usize,
        least: usize,
        most: usize,
    },
    /// The first is the default. The value is the position of the word that was chosen.
    Words(&'static [&'static str]),
}

impl Knob {
    pub const fn count(name: &'static str, help: &'static str, default: usize, [least, most]: [usize; 2]) -> Self {
        Self { name, help, values: Values::Count { default, least, most } }
    }

    pub const fn choice(name: &'static str, help: &'static str, words: &'static [&'static str]) -> Self {
        Self { name, help, values: Values::Words(words) }
    }
}

/// What becomes the file `name.csv`.
pub struct Table {
    pub name: &'static str,
    row_count: usize,
    /// Each with its header first.
    columns: Vec<Vec<String>>,
}

impl Table {
    pub fn new(name: &'static str, row_count: usize) -> Self {
        Self { name, row_count, columns: Vec::new() }
    }

    /// The table `edges` with the columns `source` and `target`.
    pub fn of_edges(ends: &[[u32; 2]]) -> Self {
        let end = |side: usize| move |row: usize| format!("n{}", ends[row][side]);
        Self::new("edges", ends.len()).column("source", end(0)).column("target", end(1))
    }

    /// The table `nodes` with the columns `node`, `x` and `y`.
    pub fn of_nodes(positions: &[[f64; 2]]) -> Self {
        let table = Self::new("nodes", positions.len()).column("node", |row| format!("n{row}"));
        table.column("x", |row| positions[row][0]).column("y", |row| positions[row][1])
    }

    /// `cell` gets each row, from 0 and in order.
    #[must_use]
    pub fn column<Cell: ToString>(mut self, header: &str, cell: impl FnMut(usize) -> Cell) -> Self {
        let cells = (0..self.row_count).map(cell).map(|cell| cell.to_string());
        self.columns.push(std::iter::once(header.to_owned()).chain(cells).collect());
        self
    }

    /// The columns `name_1` to `name_K`. `cell` gets the scenario and the row, both from 0.
    #[must_use]
    pub fn by_scenario<Cell: ToString>(
        self,
        name: &str,
        count: usize,
        mut cell: impl FnMut(usize, usize) -> Cell,
    ) -> Self {
        (0..count).fold(self, |table, one| table.column(&format!("{name}_{}", one + 1), |row| cell(one, row)))
    }

    pub fn write(&self, output: &mut dyn std::io::Write) -> std::io::Result<()> {
        let mut writer = csv::Writer::from_writer(output);
        (0..=self.row_count).try_for_each(|line| writer.write_record(self.columns.iter().map(|cells| &cells[line])))?;
        writer.flush()
    }
}
