//! What a family expects of a table.

/// A table by its name, as `edges` for `edges.csv` or for a sheet.
#[derive(Clone, Copy, Debug)]
pub struct Form {
    pub(super) name: &'static str,
    pub(super) fields: &'static [Field],
    pub(super) is_optional: bool,
}

impl Form {
    pub const fn new(name: &'static str, fields: &'static [Field]) -> Self {
        Self { name, fields, is_optional: false }
    }

    /// If it is not there, it has no rows.
    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }
}

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(super) enum Kind {
    Label,
    Number,
    Flag,
}

/// A column, or a numbered group of them. Its names are separated by blanks: its own first, then others by rank.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub(super) names: &'static str,
    pub(super) kind: Kind,
    pub(super) is_optional: bool,
    pub(super) is_group: bool,
}

impl Field {
    pub const SOURCE: Self = Self::label("source from src node1 u");
    pub const TARGET: Self = Self::label("target to dst node2 v");
    pub const NODE: Self = Self::label("node vertex name id label");
    pub const X: Self = Self::number("x longitude lon easting").optional();
    pub const Y: Self = Self::number("y latitude lat northing").optional();

    pub const fn label(names: &'static str) -> Self {
        Self { names, kind: Kind::Label, is_optional: false, is_group: false }
    }

    pub const fn number(names: &'static str) -> Self {
        Self { kind: Kind::Number, ..Self::label(names) }
    }

    pub const fn flag(names: &'static str) -> Self {
        Self { kind: Kind::Flag, ..Self::label(names) }
    }

    /// If it is not there, all its cells are empty.
    pub const fn optional(self) -> Self {
        Self { is_optional: true, ..self }
    }

    /// The columns `name_1` to `name_K`. All groups of an instance must have the same K.
    pub const fn by_scenario(self) -> Self {
        Self { is_group: true, ..self }
    }

    pub(super) fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or_default()
    }

    /// The name of the column at this position, from 0, in its group.
    pub(super) fn spelled(&self, position: usize) -> String {
        if self.is_group { format!("{}_{}", self.name(), position + 1) } else { self.name().to_owned() }
    }
}
