//! `regress` and `run` on the project's own designs.

use serde_json::{Value, json};

use crate::support::{Sandbox, checkout, known};

#[test]
fn every_bench_and_family_passes() {
    let answer = Sandbox::new()
        .run("regress --seed 11 --cases 24 --json")
        .exits(0);
    assert!(answer.stderr.contains("seed 11"));
    let result = answer.json();
    assert_eq!(
        (&result["verdict"], &result["seed"]),
        (&json!("pass"), &json!(11))
    );
    let benches = result["benches"].as_array().unwrap();
    assert!(benches.len() >= 9);
    for bench in benches {
        assert!(
            bench["cases"].as_u64() >= Some(24) && bench["bytes"].as_u64() > Some(2000),
            "{bench}"
        );
    }
}

#[test]
fn the_text_front_end_gives_full_current_under_either_polarity() {
    let sandbox = Sandbox::new();
    let run = |setup: &str| {
        let bench = format!("{{bench: text, parts: [SCE578x], setups: [{{{setup}}}]}}");
        sandbox.write(
            "plan.yaml",
            format!("version: 1\ncases: 20\nbenches: [{bench}]\n"),
        );
        sandbox.run("regress plan.yaml --seed 1")
    };
    run("peak_inverted: true").exits(0);
    run("peak_inverted: true, parameters: {PEAK_INVERTED: 0}")
        .exits(1)
        .prints(&["wrong_text", "12.5 % peak"]);
}

#[test]
fn the_digest_follows_the_seed_and_not_the_jobs() {
    let digest = |options: &str| {
        let answer = Sandbox::new().run(&format!(
            "regress --part scdv554x --cases 12 --json {options}"
        ));
        answer.exits(0).json()["digest"].clone()
    };
    let one_job = digest("--seed 5 --jobs 1");
    assert_eq!(one_job, digest("--seed 5 --jobs 2"));
    assert_ne!(one_job, digest("--seed 6 --jobs 1"));
}

#[test]
fn a_duration_gives_every_bench_a_case() {
    let result = Sandbox::new()
        .run("regress --part SCDV5540 --duration 1ms --json")
        .exits(0)
        .json();
    let benches = result["benches"].as_array().unwrap();
    assert!(!benches.is_empty());
    for bench in benches {
        assert!(bench["cases"].as_u64() >= Some(2), "{bench}");
    }
}

/// The readings of the clone's light at a scenario's `expect` steps.
fn light(sandbox: &Sandbox, scenario: &str) -> Vec<Value> {
    let result = sandbox
        .run(&format!("run --json {scenario}"))
        .exits(0)
        .json();
    assert!(
        result["light"][0]["on"]
            .as_str()
            .unwrap()
            .starts_with("clone")
    );
    result["light"][0]["readings"].as_array().unwrap().clone()
}

fn own_scenario(sandbox: &Sandbox, name: &str) -> serde_yaml::Value {
    let text = std::fs::read_to_string(checkout().join("verif/scenarios").join(name)).unwrap();
    sandbox.write(name, &text);
    serde_yaml::from_str(&text).unwrap()
}

#[test]
fn the_worked_examples_give_their_pictures_as_light() {
    let sandbox = Sandbox::new();
    for part in ["scd55100a", "scdv5540", "sce5780"] {
        let name = format!("example-{part}.yaml");
        let scenario = own_scenario(&sandbox, &name);
        let picture = &scenario["steps"].as_sequence().unwrap().last().unwrap()["expect"]["ram"];
        assert_eq!(light(&sandbox, &name)[0]["dots"], json!(picture), "{part}");
    }
}

#[test]
fn the_datasheets_printed_bytes_give_their_pictures_as_light() {
    let path = known("vectors/worked-examples.yaml");
    let examples: Vec<Value> =
        serde_yaml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    assert_eq!(examples.len(), 3);
    for example in examples {
        let steps = json!([{"reset": "1 us"}, {"send": example["bytes"]}, {"expect": {"ram": example["ram"]}}]);
        let sandbox = Sandbox::new();
        sandbox.write(
            "example.yaml",
            json!({"version": 1, "part": example["part"], "steps": steps}).to_string(),
        );
        assert_eq!(light(&sandbox, "example.yaml")[0]["dots"], example["ram"]);
    }
}

#[test]
fn every_level_is_measured_from_the_leds() {
    let sandbox = Sandbox::new();
    for part in ["scd55100a", "scdv5540", "sce5780"] {
        let name = format!("levels-{part}.yaml");
        own_scenario(&sandbox, &name);
        let readings = light(&sandbox, &name);
        assert!(readings.len() >= 8);
        for (reading, level) in readings
            .iter()
            .zip([15.0, 8.0, 6.0, 4.0, 3.0, 2.0, 1.0, 0.0])
        {
            assert!(
                (reading["level"].as_f64().unwrap() - level).abs() < 0.001,
                "{part}: {reading}"
            );
        }
    }
}

/// The times at which a top-level signal of a VCD file takes that value, in picoseconds.
fn changes(vcd: &str, signal: &str, value: char) -> Vec<u64> {
    let declaration = vcd
        .lines()
        .find(|line| line.split_whitespace().nth(4) == Some(signal))
        .unwrap();
    let change = format!("{value}{}", declaration.split_whitespace().nth(3).unwrap());
    let (mut now, mut times) = (0, Vec::new());
    for line in vcd.lines() {
        now = line
            .strip_prefix('#')
            .map_or(now, |time| time.parse().unwrap());
        times.extend(
            (line.replace(['b', ' '], "") == change.replace('b', "") && now > 0).then_some(now),
        );
    }
    times
}

#[test]
fn the_controller_reaches_the_datasheets_limit_at_50_mhz() {
    let sandbox = Sandbox::new();
    let steps = format!("steps:\n- send: {}\n", ["1F"; 61].join(" "));
    sandbox.write(
        "full.yaml",
        format!("version: 1\nbench: controller\npart: SCD55100A\n{steps}"),
    );
    sandbox.run("run full.yaml --wave full.vcd").exits(0);
    let falls = changes(&sandbox.read("full.vcd"), "load_no", '0');
    assert_eq!(falls.len(), 61);
    assert!(
        falls.windows(2).all(|pair| pair[1] - pair[0] == 2_200_000),
        "{falls:?}"
    );
    assert_eq!(falls[60] - falls[0], 132_000_000);
}

#[test]
fn a_failure_shows_the_first_difference_and_its_replay() {
    let sandbox = Sandbox::with_faulty_clone();
    let run = || {
        sandbox
            .run("regress --seed 1 --bench clone --part SCDV5540 --cases 30")
            .exits(1)
    };
    let replay = "dotbench run dotbench-out/run-0001/failures/clone-ram_mismatch.yaml";
    run().prints(&[
        "error[ram_mismatch]",
        "expected",
        "| actual",
        "after byte",
        replay,
        " cases failed",
    ]);
    run().prints(&["run-0002"]);
    // The second run has left the first one's scenario, and it still fails.
    sandbox
        .run(replay.strip_prefix("dotbench ").unwrap())
        .exits(1)
        .prints(&["error[ram_mismatch]"]);
}
