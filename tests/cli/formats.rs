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
fn a_result_of_each_later_release_opens_whole_and_joins_a_history() {
    const DIGEST: &str = "36904fc6cf8b5c8d4efc08873c22e098";
    for (release, count, id) in [
        ("0.1.1", 2, format!("2027-01-02T14:11:10Z-{DIGEST}")),
        ("0.2.0", 3, "2027-01-02T14:11:13.795544Z-a8c183d7".into()),
    ] {
        let sandbox = with_samples();
        let merge = format!("merge result-{release} --out again --history nights --json");
        let result = sandbox.run(&merge).exits(1).json();
        assert_eq!(result["dotbench"], release);
        assert_eq!(result["digest"], DIGEST);
        assert_eq!(result["run"]["id"], id);
        assert_eq!(result["failures"][0]["count"], count);
        assert_eq!(result["coverage"]["holes"], 67);
        assert!(result["verilator"].as_str().unwrap().contains("5.006"));
        sandbox
            .run(&format!("run result-{release}/failures"))
            .exits(0);
    }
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
