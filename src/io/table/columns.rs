//! What the columns of a table can be for, and what people call them.

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Role {
    Source,
    Target,
    Node,
    /// The cost or the prize; its low end if there is an interval.
    Value,
    High,
    Deviation,
    X,
    Y,
    Required,
    Root,
    Isolated,
    Length,
    /// The cost or the prize in one period, from 0.
    Period(usize),
}

/// Names in tiers, separated by `|`. A better tier wins; two columns in one tier are ambiguous.
/// The first name of all is the role's own, as flags spell it.
type Names = &'static str;

pub struct Schema {
    pub flag: &'static str,
    /// The roles of a table with no header, in order: the labels, then the value.
    pub positional: &'static [Role],
    pub roles: &'static [(Role, Names)],
}

const DEVIATION: Names = "deviation dev cost_deviation cost_dev prize_deviation prize_dev | delta";

pub const EDGES: Schema = Schema {
    flag: "--edge-columns",
    positional: &[Role::Source, Role::Target, Role::Value],
    roles: &[
        (
            Role::Source,
            "source from src protein1 node1 gene1 vertex1 proteina nodea genea interactora source_node from_node source_id from_id | u n1 id1 tail start origin",
        ),
        (
            Role::Target,
            "target to dst protein2 node2 gene2 vertex2 proteinb nodeb geneb interactorb target_node to_node target_id to_id | v n2 id2 head end dest destination",
        ),
        (
            Role::Value,
            "cost costs cost_low low_cost cost_min min_cost edge_cost nominal_cost | low lower lo min | weight edge_weight weight_low | length distance",
        ),
        (Role::High, "cost_high high_cost cost_max max_cost cost_upper weight_high | high upper hi max"),
        (Role::Deviation, DEVIATION),
        (Role::Length, "length"),
    ],
};

pub const NODES: Schema = Schema {
    flag: "--node-columns",
    positional: &[Role::Node, Role::Value],
    roles: &[
        (Role::Node, "node vertex node_id node_name | name id protein gene label symbol"),
        (
            Role::Value,
            "prize prizes prize_low low_prize prize_min min_prize nominal_prize | low lower lo min | weight weight_low revenue profit | score value",
        ),
        (Role::High, "prize_high high_prize prize_max max_prize prize_upper weight_high | high upper hi max"),
        (Role::Deviation, DEVIATION),
        (Role::X, "x | longitude lon lng easting"),
        (Role::Y, "y | latitude lat northing"),
        (Role::Required, "required mandatory is_required | terminal is_terminal"),
        (Role::Root, "root is_root"),
        (Role::Isolated, "isolated"),
    ],
};

impl Schema {
    pub fn name(&self, role: Role) -> &'static str {
        let role = if matches!(role, Role::Period(_)) { Role::Value } else { role };
        self.roles.iter().find(|entry| entry.0 == role).and_then(|entry| entry.1.split(' ').next()).unwrap_or_default()
    }

    /// The period that a header such as `cost_2` is for, from 0.
    pub fn period(&self, header: &str) -> Option<usize> {
        simplified(header).strip_prefix(self.name(Role::Value))?.parse::<usize>().ok()?.checked_sub(1)
    }

    /// The role that a flag's word stands for.
    pub fn role(&self, word: &str) -> Result<Role, String> {
        self.roles
            .iter()
            .filter_map(|entry| Some((tier(entry.1, word)?, entry.0)))
            .min_by_key(|entry| entry.0)
            .map(|entry| entry.1)
            .ok_or_else(|| {
                let known: Vec<_> = self.roles.iter().map(|entry| self.name(entry.0)).collect();
                format!("{} knows no role {word:?}; the roles are {}", self.flag, known.join(", "))
            })
    }
}

/// Which tier of `names` a header is in.
pub fn tier(names: Names, header: &str) -> Option<usize> {
    let header = simplified(header);
    names.split('|').position(|tier| tier.split_whitespace().any(|name| simplified(name) == header))
}

/// Without case, punctuation, or a unit in brackets: "Cost (EUR)" is "cost", "Cost (high)" is not.
pub fn simplified(header: &str) -> String {
    let letters = |text: &str| {
        text.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>()
    };
    let (name, bracket) = header.split_once(['(', '[']).unwrap_or((header, ""));
    let is_qualifier =
        ["low", "high", "min", "max", "lower", "upper", "deviation", "dev"].contains(&letters(bracket).as_str());
    letters(if is_qualifier { header } else { name })
}
