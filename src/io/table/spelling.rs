//! Finds labels that differ only in case, blanks or the form of a number, which are often one node typed twice.

use std::hash::{DefaultHasher, Hasher};

use super::count;
use crate::io::fields::quote;
use crate::model::Network;

/// Without case, blanks, invisible characters and a final period, and with letters of ordinary width.
fn folded(label: &str) -> impl Iterator<Item = char> {
    let is_visible = |character: &char| !character.is_whitespace() && !matches!(character, '\u{200b}' | '\u{feff}');
    let narrow = |character: char| match character {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(character) - 0xfee0) as u8),
        _ => character,
    };
    label.trim_end_matches('.').chars().filter(is_visible).map(narrow).flat_map(char::to_lowercase)
}

/// A whole number as programs write it: `100000`, `100000.0` in pandas, `1e+05` in R. `007` is a code.
fn whole_number(label: &str) -> Option<u64> {
    if label.starts_with('0') && label.as_bytes().get(1).is_some_and(u8::is_ascii_digit) {
        return None;
    }
    let is_whole = |value: &f64| value.fract() == 0.0 && (0.0..1e15).contains(value);
    let is_float = || label.contains('.') || label.contains("e+") || label.contains("E+");
    label
        .parse()
        .ok()
        .or_else(|| label.parse().ok().filter(|value| is_whole(value) && is_float()).map(|value| value as u64))
}

fn fingerprint(label: &str) -> u64 {
    whole_number(label).unwrap_or_else(|| {
        let mut hasher = DefaultHasher::new();
        hasher.write(folded(label).collect::<String>().as_bytes());
        hasher.finish()
    })
}

pub struct Spellings<'a> {
    network: &'a Network,
    /// Each node under the fingerprint of its label, ascending.
    nodes: Vec<(u64, crate::NodeId)>,
}

impl<'a> Spellings<'a> {
    pub fn new(network: &'a Network) -> Self {
        let mut nodes: Vec<_> = network.nodes().map(|node| (fingerprint(&network.label(node)), node)).collect();
        nodes.sort_unstable();
        Self { network, nodes }
    }

    /// A note on the nodes of the network that look alike.
    pub fn among_nodes(&self) -> Option<String> {
        let mut pairs: Vec<_> =
            self.nodes.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[1].1, pair[0].1]).collect();
        pairs.sort_unstable();
        let examples = pairs.iter().map(|pair| [pair[1], pair[0]].map(|node| quote(&self.network.label(node))));
        note(pairs.len(), examples, "they are read as different nodes")
    }

    /// A note on the labels that are no nodes, but look like one.
    pub fn of_strangers(&self, labels: &[String]) -> Option<String> {
        let pairs: Vec<_> = labels.iter().filter_map(|label| Some([quote(label), self.alike(label)?])).collect();
        note(pairs.len(), pairs.into_iter(), "a row counts only if it spells its node as the edges do")
    }

    /// The quoted label of a node that looks like `label`.
    pub fn alike(&self, label: &str) -> Option<String> {
        let position = self.nodes.binary_search_by_key(&fingerprint(label), |entry| entry.0).ok()?;
        Some(quote(&self.network.label(self.nodes[position].1)))
    }
}

fn note(amount: usize, pairs: impl Iterator<Item = [String; 2]>, effect: &str) -> Option<String> {
    let examples: Vec<_> = pairs.take(5).map(|pair| pair.join(" and ")).collect();
    (amount > 0).then(|| {
        let labels = count(amount, "pair of labels differs", "pairs of labels differ");
        format!("{labels} only in case, blanks or the like ({}); {effect}", examples.join("; "))
    })
}
