//! `--model`: naming a family changes no answer, and a family that does not fit is refused.

use crate::common::*;

const ESTATE: &str = "data/estate.stp";

#[test]
fn a_named_model_gives_the_answer_of_the_recognised_one() {
    let scratch = Scratch::new();
    let path = scratch.stp(3, "E 1 2 1, E 2 3 1", "TP 1 5, TP 2 4, TP 3 3");
    for (model, file, flags, variant) in [
        ("prize-tree", TOWN, "--gamma-edges 2", "gw"),
        ("stochastic", ESTATE, "", "stochastic"),
        ("multi-period", &path, "--periods 2 --period-budget 1", "multi-period"),
    ] {
        let (named, recognised) = (solve(file, &format!("{flags} --model {model}")), solve(file, flags));
        assert_eq!(named["variant"], variant);
        for key in ["variant", "status", "objective", "edges"] {
            assert_eq!(named[key], recognised[key], "{key} of {model}");
        }
        let saved = scratch.write("answer.json", named.to_string());
        run(&["verify", file, &saved, "--model", model]).succeeds();
        let other = if model == "stochastic" { "prize-tree" } else { "stochastic" };
        run(&["verify", file, &saved, "--model", other]).fails(2, &format!("is an answer of the model {model}"));
    }
}

#[test]
fn a_model_that_does_not_fit_is_refused_with_the_reason() {
    for (file, flags, reason) in [
        (TOWN, "--model stochastic", "town.stp: --model stochastic needs a file with scenarios"),
        (ESTATE, "--model prize-tree", "the file has scenarios, which --model prize-tree cannot use"),
        (ESTATE, "--model multi-period --periods 2", "the file has scenarios, which --model multi-period cannot use"),
        (TOWN, "--model multi-period", "--model multi-period needs --periods"),
        (TOWN, "--model prize-tree --periods 2", "--periods cannot be combined with --model prize-tree"),
        (TOWN, "--model forest", "possible values: prize-tree, stochastic, multi-period"),
    ] {
        for subcommand in ["solve", "info", "compare"] {
            run_on(subcommand, file, flags).fails(2, reason);
        }
    }
}

#[test]
fn the_short_help_of_solve_is_one_screen() {
    let help = |flag| run(&["solve", flag]).succeeds().stdout;
    assert!(help("-h").lines().count() <= 48 && help("-h").contains("--model"), "{}", help("-h"));
    for flag in ["--method", "--periods", "--period-budget", "--prize-scale", "--edge-columns", "--decimal"] {
        assert!(help("--help").contains(flag), "{flag}");
    }
}
