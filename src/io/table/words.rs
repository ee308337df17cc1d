//! Words that say what a cell or a column is.

use super::columns::simplified;

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

/// What R, pandas and spreadsheets write for "nothing".
pub fn is_missing(field: &str) -> bool {
    ["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-"].iter().any(|word| field.eq_ignore_ascii_case(word))
}

/// A yes or no that is written as a word.
pub fn flag(field: &str) -> Option<bool> {
    let is = |words: &[&str]| words.iter().any(|word| field.eq_ignore_ascii_case(word));
    if is(&["true", "t", "yes", "y", "x", "wahr", "vrai", "ja", "oui", "\u{2713}", "\u{2714}"]) {
        return Some(true);
    }
    is(&["false", "f", "no", "n", "falsch", "faux", "nein", "non"]).then_some(false)
}

/// Whether the word says that an edge is directed, if it says either.
pub fn direction(field: &str) -> Option<bool> {
    let is = |words: &[&str]| words.iter().any(|word| field.eq_ignore_ascii_case(word));
    if is(&["d", "directed"]) { Some(true) } else { is(&["u", "undirected", "mutual"]).then_some(false) }
}

/// The interaction types of Cytoscape's manual, Pathway Commons and Omics Integrator.
pub fn is_relation(field: &str) -> bool {
    let word = simplified(field);
    is_among(
        &word,
        "pp pd ppi pr rc cr gl pm mp interacts interactswith activates inhibits binds regulates activation \
         inhibition binding incomplexwith neighborof catalysisprecedes chemicalaffects reactswith usedtoproduce",
    ) || (word.starts_with("controls") && word.len() > "controls".len())
}

/// The label of a row that sums the others.
pub fn is_total(field: &str) -> bool {
    // Most labels are ruled out without an allocation.
    let start = field.get(..3).unwrap_or_default();
    ["tot", "sum", "sub", "gra", "ges", "som"].iter().any(|known| known.eq_ignore_ascii_case(start))
        && is_among(
            &simplified(field),
            "total totals sum subtotal grandtotal totalcost totalprize summe gesamt gesamtsumme totaal totale somme",
        )
}

/// A header of identifiers, such as `Row ID`, `edge_id` or `geneId`, but not `paid`.
pub fn is_identifier(header: &str) -> bool {
    let words = || header.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty());
    let says_identifier = |word: &str| {
        let stem = word.strip_suffix("Id").or(word.strip_suffix("ID"));
        stem.is_some_and(|stem| stem.ends_with(char::is_lowercase))
            || is_among(word, "id ids osmid suid fid gid uid objectid rowid edgeid nodeid identifier identifiers")
            || is_among(word, "pmid pubmed entrez taxid taxon unnamed")
    };
    // `No. of homes` and `cost index` are amounts.
    let ends_as_one = words().next_back().is_some_and(|word| is_among(word, "key index idx row no nr code"));
    (words().any(says_identifier) || ends_as_one)
        && !words().any(|word| is_among(word, "cost price prize weight score"))
}

/// A header whose numbers or flags say nothing about the problem.
pub fn is_harmless(header: &str) -> bool {
    is_identifier(header)
        || is_among(
            &simplified(header),
            "year date name label sharedname note notes comment comments remark remarks description zip postcode \
             selected oneway reversed streetcount ref geometry x y z lon lng lat longitude latitude",
        )
}

/// Only a table of OpenStreetMap's streets has this header.
pub fn marks_streets(name: &str) -> bool {
    is_among(name, "osmid highway oneway")
}

/// The tags that OSMnx keeps for a street.
pub fn is_street_tag(name: &str) -> bool {
    is_among(name, "lanes maxspeed width estwidth bridge tunnel junction access area service landuse from to u v")
}

/// A word that is more likely the header of a column of labels than a label.
pub fn is_label_header(name: &str) -> bool {
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    [stem, stem.strip_suffix(['a', 'b', 's']).unwrap_or(stem)].iter().any(|stem| {
        is_among(stem, "source target from to gene protein node vertex symbol name id interactor regulator terminal tf")
    })
}

/// A header that would restrict the tree, however its cells are written.
pub fn is_constraint(header: &str) -> bool {
    let name = simplified(header);
    is_among(name.strip_prefix("is").unwrap_or(&name), "required mandatory forbidden excluded fixed existing direction")
}

/// For a field that is a number.
pub fn is_zero(field: &str) -> bool {
    !field.bytes().any(|byte| matches!(byte, b'1'..=b'9'))
}
