//! What the columns of a table can be for, and what people call them.

use std::collections::HashMap;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Role {
    Source,
    Target,
    Node,
    /// The cost or the prize; its low end if there is an interval.
    Value,
    High,
    Deviation,
    /// How far an edge can be trusted, which makes it cheap.
    Confidence,
    Directed,
    X,
    Y,
    Required,
    Root,
    Forbidden,
    IsSource,
    NodeCost,
    Isolated,
    Length,
    /// The cost or the prize in one period, from 0.
    Period(usize),
}

impl Role {
    pub fn is_label(self) -> bool {
        matches!(self, Self::Source | Self::Target | Self::Node)
    }

    pub fn is_amount(self) -> bool {
        matches!(self, Self::Value | Self::High | Self::Deviation | Self::Confidence | Self::NodeCost | Self::Period(_))
    }

    pub fn is_numeric(self) -> bool {
        self.is_amount() || matches!(self, Self::X | Self::Y | Self::Length)
    }
}

/// Names in tiers, separated by `|`. A better tier wins; two columns in one tier are ambiguous.
/// The first name of all is the role's own, as flags spell it.
type Names = &'static str;

pub struct Schema {
    pub table: &'static str,
    pub flag: &'static str,
    /// The roles of the first columns in a table with no header. The value follows them.
    pub labels: &'static [Role],
    pub roles: &'static [(Role, Names)],
    /// The roles of each simplified name, with their tiers.
    index: LazyLock<HashMap<String, Vec<(Role, usize)>>>,
}

/// What a flag gives as the column of a role that no column has.
pub const NONE: &str = "none";

/// These go before or after any name of the value.
const LOW: [&str; 5] = ["low", "min", "lower", "minimum", "lo"];
const HIGH: [&str; 5] = ["high", "max", "upper", "maximum", "hi"];
const SPREAD: [&str; 3] = ["deviation", "dev", "delta"];

const DEVIATION: Names = "deviation dev cost_deviation cost_dev prize_deviation prize_dev | delta";

const FORBIDDEN: Names = "forbidden is_forbidden | excluded is_excluded";

const EDGE_ROLES: &[(Role, Names)] = &[
    (
        Role::Source,
        "source from src protein1 node1 gene1 vertex1 proteina nodea genea interactora source_node from_node source_id from_id | u n1 id1 tail start origin | official_symbol_interactor_a official_symbol_a preferred_name_a from_node_id start_node source_name | id_interactor_a ids_interactor_a interactor1 bait",
    ),
    (
        Role::Target,
        "target to dst protein2 node2 gene2 vertex2 proteinb nodeb geneb interactorb target_node to_node target_id to_id | v n2 id2 head end dest destination | official_symbol_interactor_b official_symbol_b preferred_name_b to_node_id end_node target_name | id_interactor_b ids_interactor_b interactor2 prey",
    ),
    (
        Role::Value,
        "cost costs cost_low low_cost cost_min min_cost edge_cost nominal_cost | low lower lo min | weight edge_weight weight_low | length distance",
    ),
    (Role::High, "cost_high high_cost cost_max max_cost cost_upper weight_high | high upper hi max"),
    (Role::Deviation, DEVIATION),
    (
        Role::Confidence,
        "confidence conf combined_score confidence_score confidence_value edge_confidence | stringdb_score string_score mi_score intact_miscore hippie_score reliability probability prob",
    ),
    (Role::Length, "length"),
    (Role::Directed, "directed is_directed"),
    (Role::Required, "required mandatory is_required"),
    (Role::Forbidden, FORBIDDEN),
];

const NODE_ROLES: &[(Role, Names)] = &[
    (
        Role::Node,
        "node vertex node_id node_name | name id protein gene label symbol | osmid shared_name display_name gene_symbol gene_name gene_id protein_id nodes genes proteins",
    ),
    (
        Role::Value,
        "prize prizes prize_low low_prize prize_min min_prize nominal_prize | low lower lo min | weight weight_low revenue profit | score value | score1 node_prize node_score node_weight",
    ),
    (Role::High, "prize_high high_prize prize_max max_prize prize_upper weight_high | high upper hi max"),
    (Role::Deviation, DEVIATION),
    (Role::X, "x | longitude lon lng easting"),
    (Role::Y, "y | latitude lat northing"),
    (Role::Required, "required mandatory is_required | terminal is_terminal"),
    (Role::Root, "root is_root"),
    (Role::Forbidden, FORBIDDEN),
    (Role::IsSource, "is_source"),
    (Role::NodeCost, "node_cost node_costs"),
    (Role::Isolated, "isolated"),
];

pub static EDGES: Schema = Schema {
    table: "edges",
    flag: "--edge-columns",
    labels: &[Role::Source, Role::Target],
    roles: EDGE_ROLES,
    index: LazyLock::new(|| index(EDGE_ROLES)),
};

pub static NODES: Schema = Schema {
    table: "nodes",
    flag: "--node-columns",
    labels: &[Role::Node],
    roles: NODE_ROLES,
    index: LazyLock::new(|| index(NODE_ROLES)),
};

fn index(roles: &[(Role, Names)]) -> HashMap<String, Vec<(Role, usize)>> {
    let mut index: HashMap<_, Vec<_>> = HashMap::new();
    for &(role, names) in roles {
        for (tier, names) in names.split('|').enumerate() {
            names
                .split_whitespace()
                .for_each(|name| index.entry(name.replace('_', "")).or_default().push((role, tier)));
        }
    }
    index
}

impl Schema {
    pub fn name(&self, role: Role) -> &'static str {
        let role = if matches!(role, Role::Period(_)) { Role::Value } else { role };
        self.roles.iter().find(|entry| entry.0 == role).and_then(|entry| entry.1.split(' ').next()).unwrap_or_default()
    }

    /// How well a simplified header fits a role; less is better. `revenue_low` comes just after `revenue`.
    pub fn rank(&self, role: Role, name: &str) -> Option<usize> {
        let tier = |name: &str| self.index.get(name)?.iter().find(|entry| entry.0 == role).map(|entry| entry.1);
        let qualified = || unqualified(name, &LOW).filter(|_| role == Role::Value).find_map(tier);
        tier(name).map(|tier| 2 * tier).or_else(|| qualified().map(|tier| 2 * tier + 1))
    }

    /// The period that a simplified header such as `cost2` is for, from 0.
    pub fn period(&self, name: &str) -> Option<usize> {
        name.strip_prefix(self.name(Role::Value))?.parse::<usize>().ok()?.checked_sub(1)
    }

    /// The role that a flag's word stands for.
    pub fn role(&self, word: &str) -> Result<Role, String> {
        let name = simplified(word);
        let listed = self.roles.iter().filter_map(|entry| Some((self.rank(entry.0, &name)?, entry.0)));
        let high = || unqualified(&name, &HIGH).find_map(|stem| self.rank(Role::Value, stem)).map(|_| Role::High);
        listed.min_by_key(|entry| entry.0).map(|entry| entry.1).or_else(high).ok_or_else(|| {
            let known: Vec<_> = self.roles.iter().map(|entry| self.name(entry.0)).collect();
            format!("{} knows no role {word:?}; the roles are {}", self.flag, known.join(", "))
        })
    }
}

fn unqualified<'a>(name: &'a str, qualifiers: &'a [&str]) -> impl Iterator<Item = &'a str> {
    let stems = qualifiers.iter().flat_map(move |word| [name.strip_suffix(word), name.strip_prefix(word)]);
    stems.flatten().filter(|stem| !stem.is_empty())
}

/// Whether `name` is the high end or the deviation of the value column, as `revenuemax` is of `revenuemin`.
pub fn goes_with(role: Role, name: &str, value: &str) -> bool {
    let qualifiers: &[&str] = match role {
        Role::High => &HIGH,
        Role::Deviation => &SPREAD,
        _ => return false,
    };
    unqualified(name, qualifiers).any(|stem| stem == value || unqualified(value, &LOW).any(|own| own == stem))
}

/// A length stands in for the cost only where nothing else could be the cost.
pub fn is_length(name: &str) -> bool {
    [name].into_iter().chain(unqualified(name, &LOW)).any(|stem| stem == "length" || stem == "distance")
}

/// Whether flags give some role a column.
pub fn names_columns(named: &[(String, String)]) -> bool {
    named.iter().any(|entry| !entry.1.eq_ignore_ascii_case(NONE))
}

/// Without case, punctuation, or a unit in brackets: "Cost (EUR)" is "cost", "Cost (high)" is not.
pub fn simplified(header: &str) -> String {
    let letters = |text: &str| {
        text.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>()
    };
    let Some((name, bracket)) = header.split_once(['(', '[']) else { return letters(header) };
    let (name, inside) = (letters(name), letters(bracket));
    let first = letters(bracket.split([')', ']', ',']).next().unwrap_or_default());
    match () {
        () if LOW.iter().chain(&HIGH).chain(&SPREAD).any(|word| *word == first) => name + &first,
        () if name.is_empty() || inside.starts_with("sinteractor") => name + &inside,
        () => name,
    }
}
