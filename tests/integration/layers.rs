//! Imports point one way. `docs/architecture.md` has the layers.
//!
//! Every path in `src/` that starts with `crate` or `super` is followed to its folder, also through the crate root's
//! re-exports. Comments and strings do not count. Test code may look upwards, to compare a part with the whole solver.

use std::collections::HashMap;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A module may use those on later lines.
const LAYERS: &[&[&str]] = &[
    &["binding"],
    &["cli", "internals"],
    &["study"],
    &["render"],
    &["catalog"],
    &["families", "verify"],
    &["io", "generate"],
    &["gamma"],
    &["steiner"],
    &["search"],
    &["lp", "graph"],
    &["model"],
    &["base"],
];
/// All that a checker may use.
const FOR_CHECKERS: [&str; 3] = ["io", "model", "base"];
/// The folders of `families/` that any family may use, each with those after it.
const FOR_FAMILIES: [&str; 3] = ["prize_tree", "interface", "description"];

type Segments = Vec<String>;

/// The paths that `tokens` starts with, each after `prefix`; braces give several.
fn expand(prefix: &[String], tokens: &[TokenTree]) -> Vec<Segments> {
    match tokens {
        [TokenTree::Ident(name), TokenTree::Punct(first), TokenTree::Punct(second), rest @ ..]
            if [first.as_char(), second.as_char()] == [':'; 2] =>
        {
            expand(&[prefix, &[name.to_string()]].concat(), rest)
        }
        [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Brace => {
            let inner: Vec<_> = group.stream().into_iter().collect();
            let items = inner.split(|token| token.to_string() == ",").filter(|item| !item.is_empty());
            items.flat_map(|item| expand(prefix, item)).collect()
        }
        [last, ..] => vec![[prefix, &[last.to_string()]].concat()],
        [] => Vec::new(),
    }
}

/// Adds each path into the crate, from the crate's root, with the module that it stands in.
fn collect(module: &[String], stream: TokenStream, found: &mut Vec<(Segments, Segments)>) {
    let tokens: Vec<_> = stream.into_iter().collect();
    let word = |index: usize| match tokens.get(index) {
        Some(TokenTree::Group(_)) | None => String::new(),
        Some(token) => token.to_string(),
    };
    let mut is_test = false;
    for (index, token) in tokens.iter().enumerate() {
        let (before, two_before) = (word(index.wrapping_sub(1)), word(index.wrapping_sub(2)));
        match token {
            TokenTree::Group(group) if before == "#" => is_test |= group.to_string().replace(' ', "") == "[cfg(test)]",
            TokenTree::Group(group) if is_test => is_test = group.delimiter() != Delimiter::Brace,
            _ if is_test => is_test = word(index) != ";",
            TokenTree::Group(group) if two_before == "mod" => {
                collect(&[module, &[before]].concat(), group.stream(), found);
            }
            TokenTree::Group(group) => collect(module, group.stream(), found),
            // `pub(crate)` names nothing, and the second `super` of a path has been followed already.
            _ if ["crate", "super"].contains(&word(index).as_str())
                && [":", "as"].contains(&word(index + 1).as_str())
                && word(index.wrapping_sub(3)) + &before != "super:" =>
            {
                found.extend(
                    expand(&[], &tokens[index..]).into_iter().map(|path| (module.to_vec(), absolute(module, path))),
                );
            }
            _ => {}
        }
    }
}

fn absolute(module: &[String], path: Segments) -> Segments {
    let mut whole = module.to_vec();
    for segment in path {
        match segment.as_str() {
            "crate" => whole.clear(),
            "super" => _ = whole.pop(),
            "self" => {}
            _ => whole.push(segment),
        }
    }
    whole
}

/// What each name that the crate root imports stands for.
fn re_exports(root: &str) -> HashMap<String, Segments> {
    let tokens: Vec<_> = root.parse::<TokenStream>().unwrap().into_iter().collect();
    let uses = (0..tokens.len()).filter(|&index| tokens[index].to_string() == "use");
    let paths = uses.flat_map(|index| expand(&[], &tokens[index + 1..])).map(|path| absolute(&[], path));
    paths.map(|path| (path[path.len() - 1].clone(), path)).collect()
}

fn is_allowed(from: &[String], to: &[String]) -> bool {
    let ([own, inside @ ..], [other, within @ ..]) = (from, to) else { return false };
    let level = |name: &str| LAYERS.iter().position(|layer| layer.contains(&name));
    let shared = |path: &[String]| FOR_FAMILIES.iter().position(|name| path.first().is_some_and(|own| own == name));
    match (own.as_str(), other.as_str()) {
        ("families", "families") => {
            inside.is_empty() || inside.first() == within.first() || shared(inside) < shared(within)
        }
        ("render", "families") => within.first().is_some_and(|folder| folder == "description"),
        _ if own == other => true,
        ("verify", _) => FOR_CHECKERS.contains(&other.as_str()),
        _ => level(own).zip(level(other)).is_some_and(|(own, other)| own < other),
    }
}

/// The paths of one file that point the wrong way. A path that leads to no layer, such as `crate::*`, is one of them.
fn violations(module: &str, source: &str) -> Vec<String> {
    let (names, mut found) = (re_exports(include_str!("../../src/lib.rs")), Vec::new());
    collect(&module.split("::").map(str::to_owned).collect::<Vec<_>>(), source.parse().unwrap(), &mut found);
    let followed = found.into_iter().map(|(from, to)| match to.first().and_then(|name| names.get(name)) {
        Some(origin) => (from, [origin, &to[1..]].concat()),
        None => (from, to),
    });
    let wrong = followed.filter(|(from, to)| !is_allowed(from, to));
    wrong.map(|(from, to)| format!("{} uses {}", from.join("::"), to.join("::"))).collect()
}

/// Each module below `folder` that is not for tests alone, with its text.
fn modules(folder: &Path, prefix: &str) -> Vec<(String, String)> {
    let below = |entry: std::io::Result<std::fs::DirEntry>| {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = format!("{prefix}::{name}").trim_start_matches("::").trim_end_matches("::mod").to_owned();
        match name {
            "tests" | "testing" => Vec::new(),
            "lib" | "main" if prefix.is_empty() => Vec::new(),
            _ if path.is_dir() => modules(&path, &module),
            _ if path.extension().is_some_and(|own| own == "rs") => {
                vec![(module, std::fs::read_to_string(path).unwrap())]
            }
            _ => Vec::new(),
        }
    };
    folder.read_dir().unwrap().flat_map(below).collect()
}

#[test]
fn imports_point_down_the_layers() {
    let modules = modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), "");
    let mut tops: Vec<_> = modules.iter().map(|module| module.0.as_str()).filter(|name| !name.contains("::")).collect();
    let mut layers = LAYERS.concat();
    tops.sort_unstable();
    layers.sort_unstable();
    assert_eq!(tops, layers, "every top module needs a layer");
    let wrong: Vec<_> = modules.iter().flat_map(|(module, source)| violations(module, source)).collect();
    assert!(wrong.is_empty(), "these point the wrong way:\n{}", wrong.join("\n"));
}

#[test]
fn every_way_of_importing_upwards_is_found() {
    for (module, source) in [
        ("io::stp", "use crate::families::stochastic::Plan;"),
        ("io::stp", "use crate::{model::Network, render::{self, Table}};"),
        ("io::stp", "use crate::stochastic::Plan;"),
        ("model::tree", "fn f() { let _ = vec![crate::solve(a, b, c)]; }"),
        ("model", "use super::Solution;"),
        ("base::clock", "use super::super::model::Tree;"),
        ("base::clock", "use super::{super::model::Tree};"),
        ("base", "mod inner { use super::super::lp; }"),
        ("base", "#[cfg(test)] mod tests; use crate::lp;"),
        ("base", "use crate::*;"),
        ("base", "use crate as root;"),
        ("lp", "use crate::graph::Graph;"),
        ("verify::prize_tree", "use crate::graph::DisjointSets;"),
        ("render::json", "use crate::Solution;"),
        ("families::stochastic::plan", "use crate::multi_period::Horizon;"),
        ("families::description", "use super::prize_tree::Solution;"),
    ] {
        assert!(!violations(module, source).is_empty(), "{module}: {source}");
    }
    for (module, source) in [
        ("io::stp", "use crate::{Network, base::Clock}; use super::Instance; pub(crate) fn f() {}"),
        ("base::clock", "/// See [`crate::solve`].\nconst A: &str = \"crate::solve\"; // crate::solve"),
        ("base::clock", "#[cfg(test)] mod tests { use crate::solve; } mod inner { use super::super::Status; }"),
        ("families::stochastic::plan", "use super::super::prize_tree::solve;"),
    ] {
        assert_eq!(violations(module, source), [""; 0]);
    }
}
