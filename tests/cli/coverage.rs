//! Functional coverage counts what the pins showed, and names what they did not.

use serde_json::{Value, json};

use crate::support::Sandbox;

fn group<'a>(result: &'a Value, name: &str) -> &'a Value {
    result["benches"][0]["coverage"]
        .as_array()
        .unwrap()
        .iter()
        .find(|group| group["name"] == name)
        .unwrap()
}

#[test]
fn the_default_stimulus_closes_it() {
    let result = Sandbox::new()
        .run("regress --part SCE5780 --seed 1 --json")
        .exits(0)
        .json();
    assert_eq!(result["coverage"]["holes"], 0, "{}", result["benches"]);
    assert_eq!(group(&result, "byte_in_state")["points"], 256 * 32);
}

#[test]
fn what_a_plan_leaves_out_is_a_named_hole() {
    let sandbox = Sandbox::new();
    sandbox.write("p.yaml", "version: 1\ncases: 60\nweights: {odd_window: 0, timing_error: 0}\nbenches: [{bench: clone, parts: [SCDV5540]}]");
    let result = sandbox
        .run("regress p.yaml --seed 1 --json")
        .exits(0)
        .json();
    assert_eq!(group(&result, "byte_in_state")["holes"], 0);
    assert_eq!(
        (
            &group(&result, "window_length")["holes"],
            &group(&result, "window_length")["missing"][0]
        ),
        (&json!(24), &json!("0 bits"))
    );
    assert!(
        group(&result, "timing")["missing"]
            .as_array()
            .unwrap()
            .contains(&json!("t_ds below its minimum"))
    );
    sandbox.run("regress p.yaml --seed 1").exits(0).prints(&[
        "holes in the coverage",
        "window_length: 0 bits; 1 bits; and 22 more",
    ]);
}

#[test]
fn a_users_design_has_a_goal_that_suits_it() {
    let result = Sandbox::with_sources()
        .run("regress --dut examples/controller/dut.yaml --seed 1 --json")
        .exits(0)
        .json();
    assert_eq!(
        result["coverage"],
        json!({ "percent": 100.0, "points": 256 + 50 + 1, "holes": 0 })
    );
}
