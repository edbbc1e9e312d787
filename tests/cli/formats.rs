//! Files of version 1 must always open, and mean the same. The samples are never edited.

use serde_json::json;

use crate::support::{Sandbox, checkout, copy};

fn with_samples() -> Sandbox {
    let sandbox = Sandbox::with_example("controller");
    copy(&checkout().join("tests/cli/version-1"), &sandbox.path(""));
    sandbox
}

#[test]
fn a_plan_with_its_scenarios_and_manifest_runs() {
    let result = with_samples()
        .run("regress plan.yaml --seed 1 --json")
        .exits(0)
        .json();
    assert_eq!(result["cases"], 5);
}

#[test]
fn a_result_opens_whole_and_its_failure_replays() {
    let sandbox = with_samples();
    let result = sandbox
        .run("merge result --out again --json")
        .exits(1)
        .json();
    assert_eq!(
        (&result["cases"], &result["digest"]),
        (&json!(30), &json!("00f3b629f310b22ecff57736b1eec656"))
    );
    assert_eq!(
        (
            &result["failures"][0]["count"],
            &result["coverage"]["points"]
        ),
        (&json!(10), &json!(2991))
    );
    sandbox
        .run("run result/failures again/failures")
        .exits(0)
        .prints(&["2 cases"]);
}

#[test]
fn a_later_version_is_refused() {
    for (file, command) in [
        ("plan.yaml", "regress"),
        ("pins.yaml", "run"),
        ("manifest.yaml", "regress --dut"),
    ] {
        let sandbox = with_samples();
        sandbox.edit(file, "version: 1", "version: 2");
        sandbox
            .run(&format!("{command} {file}"))
            .refuses(&[file, "version 2", "newer dotbench"]);
    }
}
