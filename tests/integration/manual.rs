//! The commands that the manual shows with their output, run as they stand.

use std::path::Path;

use crate::common::*;

/// Each command that follows a `$`, with the lines shown under it.
fn examples(page: &str) -> Vec<(String, Vec<String>)> {
    let (mut examples, mut is_inside) = (Vec::<(String, Vec<String>)>::new(), false);
    for line in page.replace("\\\n", "").lines() {
        match (line.strip_prefix("    $ hedgerow "), line.strip_prefix("    "), examples.last_mut()) {
            (Some(command), ..) => {
                examples.push((command.to_owned(), Vec::new()));
                is_inside = true;
            }
            (None, Some(shown), Some(example)) if is_inside => example.1.push(shown.to_owned()),
            _ => is_inside = false,
        }
    }
    examples
}

/// The lines must come in their order. A line that ends in `...` only starts so.
fn assert_runs_as_shown(page: &str, least_count: usize) {
    let (root, scratch) = (Path::new(env!("CARGO_MANIFEST_DIR")), Scratch::new());
    let examples = examples(&std::fs::read_to_string(root.join(page)).unwrap());
    assert!(examples.len() >= least_count, "{page} has {} examples", examples.len());
    for (line, shown) in examples {
        let words =
            line.split_whitespace().map(|word| if word.starts_with("data/") { root.join(word) } else { word.into() });
        let output =
            Run::from(command(&[]).args(words).current_dir(scratch.folder()).output().unwrap()).succeeds().stdout;
        let mut printed = output.lines();
        for expected in shown {
            let matches =
                |line: &str| expected.strip_suffix("...").map_or(line == expected, |start| line.starts_with(start));
            assert!(
                expected == "..." || printed.any(matches),
                "{page}: hedgerow {line}\nlacks {expected:?} in\n{output}"
            );
        }
    }
}

#[test]
fn the_walkthroughs_run_as_shown() {
    assert_runs_as_shown("docs/walkthroughs.md", 13);
}

#[test]
fn the_readme_and_the_page_on_deciding_run_as_shown() {
    assert_runs_as_shown("README.md", 1);
    assert_runs_as_shown("docs/decisions.md", 4);
}

#[test]
fn the_pages_of_the_other_models_run_as_shown() {
    for page in ["multi-period", "stochastic", "regret", "two-level", "capacity", "facility", "vulnerability"] {
        assert_runs_as_shown(&format!("docs/{page}.md"), 1);
    }
}
