//! Designs with known verdicts, which a default run must give whatever its seed.

use serde::Deserialize;
use serde_json::Value;

use crate::support::{Sandbox, checkout, replay_of};

const FOLDER: &str = "tests/cli/verdicts";

/// An entry of `expected.yaml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Expected {
    design: String,
    why: String,
    run: Option<String>,
    fires: Option<String>,
    #[serde(default)]
    quick: bool,
}

fn expected() -> Vec<Expected> {
    let text = std::fs::read_to_string(checkout().join(FOLDER).join("expected.yaml")).unwrap();
    serde_yaml::from_str(&text).unwrap()
}

pub fn design(name: &str) -> Sandbox {
    Sandbox::with_folder(&format!("{FOLDER}/{name}"))
}

/// What is wrong with the verdict on that seed, if anything is.
fn misjudged(entry: &Expected, seed: u64) -> Option<String> {
    let sandbox = design(&entry.design);
    let run = entry.run.as_deref().unwrap_or("regress --dut dut.yaml");
    // A scenario has its own seed, and a proof needs none.
    let option = run.starts_with("regress").then(|| format!("--seed {seed}"));
    let answer = sandbox.run_as_typed(&format!("{run} {} --json", option.unwrap_or_default()));
    let is_right = answer.status == Some(entry.fires.is_some().into())
        && entry.fires.as_ref().is_none_or(|rules| {
            let result = answer.json();
            let replays = |failure: &Value| {
                let rule = failure["finding"]["rule"].as_str().unwrap();
                let replayed = || sandbox.run(replay_of(failure)).stdout;
                rules.split('|').any(|it| it == rule) && replayed().contains(&format!("[{rule}]"))
            };
            result["failures"].as_array().unwrap().iter().any(replays)
        });
    let Expected { design, why, .. } = entry;
    let (status, log) = (answer.status, answer.stderr);
    (!is_right).then(|| format!("{design}, seed {seed}: exit {status:?}\n{why}\n{log}"))
}

#[test]
fn the_quick_designs_are_judged_rightly() {
    let quick = expected().into_iter().filter(|entry| entry.quick);
    let wrong = Vec::from_iter(quick.filter_map(|entry| misjudged(&entry, 1)));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// `ONLY` picks the designs whose names hold that text.
#[test]
#[ignore = "takes many minutes; `make verdicts` runs it"]
fn every_design_is_judged_rightly_on_five_seeds() {
    let only = std::env::var("ONLY").unwrap_or_default();
    let (mut runs, mut wrong) = (0, Vec::new());
    for entry in expected().iter().filter(|it| it.design.contains(&only)) {
        let its_own = Vec::from_iter((1..=5).filter_map(|seed| misjudged(entry, seed)));
        println!("{:32} {} of 5", entry.design, 5 - its_own.len());
        wrong.extend(its_own);
        runs += 5;
    }
    assert!(runs > 0 && wrong.is_empty(), "{}", wrong.join("\n"));
}
