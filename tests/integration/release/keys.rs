//! Every JSON key with its type, and every CSV column. `tests/format_1/keys.txt` lists them by command.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::common::*;

/// Adds `path:type` for each leaf below `value`. The kinds of cuts are data, not keys.
fn collect(path: &str, value: &Value, keys: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(_) if path.ends_with(".cuts") => "object",
        Value::Object(fields) => {
            return fields.iter().for_each(|(key, value)| collect(&format!("{path}.{key}"), value, keys));
        }
        Value::Array(items) if items.is_empty() => "any",
        Value::Array(items) => return items.iter().for_each(|item| collect(&format!("{path}[]"), item, keys)),
        Value::Null => "any",
        Value::Bool(_) => "flag",
        Value::Number(_) => "number",
        Value::String(_) => "text",
    };
    keys.extend([format!("{path}:{kind}"), format!("{path}:any")]);
}

#[test]
fn released_keys_and_columns_remain() {
    let scratch = Scratch::new();
    let listing = std::fs::read_to_string("tests/format_1/keys.txt").unwrap();
    for block in listing.split("\n\n") {
        let (line, released) = block.split_once('\n').unwrap();
        let words: Vec<_> = line
            .split(' ')
            .map(|word| word.strip_prefix("$/").map_or(word.into(), |name| scratch.path(name)))
            .collect();
        let printed = run(&words.iter().map(String::as_str).collect::<Vec<_>>()).succeeds().stdout;
        let saved = words.iter().skip_while(|word| *word != "-o").nth(1);
        let output = saved.map_or(printed, |path| std::fs::read_to_string(path).unwrap());
        if line.ends_with("csv") {
            assert!(output.starts_with(released.trim_end()), "{line} has the columns {:?}", output.lines().next());
            continue;
        }
        let mut keys = BTreeSet::new();
        serde_json::Deserializer::from_str(&output)
            .into_iter()
            .for_each(|value| collect("", &value.unwrap(), &mut keys));
        let missing: Vec<_> = released.split_whitespace().filter(|key| !keys.contains(*key)).collect();
        assert!(missing.is_empty(), "{line} no longer has {missing:?}");
    }
}
