//! Long runs: shards, interruptions, kills, and their folders.

use std::path::Path;
use std::process::{Child, Stdio};
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Value, json};

use crate::support::{Answer, Sandbox, path_starting_with};

const RUN: &str = "regress --part SCDV5540 --bench clone --bench controller --json";

/// Waits for up to two minutes until the condition holds.
#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let came = (0..6000).any(|_| {
        std::thread::sleep(Duration::from_millis(20));
        holds()
    });
    assert!(came, "{what} never came");
}

pub fn start(sandbox: &Sandbox, arguments: &str) -> Child {
    sandbox
        .command(arguments)
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap()
}

/// The turns that a folder's record has finished.
pub fn finished(folder: &Path) -> u64 {
    let record = std::fs::read(folder.join("run.json"))
        .map(|text| serde_json::from_slice::<Value>(&text).unwrap());
    record.map_or(0, |record| {
        record["finished"][0]["first_open"].as_u64().unwrap()
    })
}

fn workers(parent: &Child) -> Vec<i32> {
    let threads = std::fs::read_dir(format!("/proc/{}/task", parent.id()))
        .unwrap()
        .flatten();
    let lists: String = threads
        .filter_map(|thread| std::fs::read_to_string(thread.path().join("children")).ok())
        .collect();
    lists
        .split_whitespace()
        .map(|pid| pid.parse().unwrap())
        .collect()
}

fn is_gone(pid: &i32) -> bool {
    std::fs::read_to_string(format!("/proc/{pid}/stat")).map_or(true, |stat| stat.contains(") Z"))
}

pub fn stop(child: Child, signal: Signal) -> Answer {
    kill_process(Pid::from_child(&child), signal).unwrap();
    Answer::from(child.wait_with_output().unwrap())
}

/// The parts of a result that must not depend on how the run was split or resumed.
pub fn essentials(result: &Value) -> [Value; 5] {
    ["verdict", "digest", "cases", "bytes", "benches"].map(|key| result[key].clone())
}

#[test]
fn merged_shards_and_a_run_that_is_killed_again_and_again_give_the_plain_result() {
    let (sandbox, run) = (Sandbox::new(), format!("{RUN} --seed 9 --cases 150"));
    let plain = essentials(&sandbox.run(&run).exits(0).json());

    (1..=3).for_each(|shard| {
        _ = sandbox
            .run(&format!("{run} --shard {shard}/3 --out s{shard}"))
            .exits(0)
    });
    assert_eq!(
        essentials(
            &sandbox
                .run("merge s3 s1 s2 --out all --json")
                .exits(0)
                .json()
        ),
        plain
    );

    let mut dice = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
    for kill in 0..4 {
        let before = finished(&sandbox.path("killed"));
        let mut child = start(&sandbox, &format!("{run} --jobs 1 --resume --out killed"));
        eventually("progress", || {
            kill == 0
                || finished(&sandbox.path("killed")) > before
                || child.try_wait().unwrap().is_some()
        });
        std::thread::sleep(Duration::from_millis(dice.random_range(0..150)));
        if child.try_wait().unwrap().is_none() {
            let workers = workers(&child);
            stop(child, Signal::KILL);
            eventually("the workers' end", || workers.iter().all(is_gone));
        }
    }
    assert_eq!(
        essentials(
            &sandbox
                .run(&format!("{run} --resume --out killed"))
                .exits(0)
                .json()
        ),
        plain
    );
}

#[test]
fn an_interrupted_run_is_reported_and_is_no_pass() {
    for signal in [Signal::INT, Signal::TERM] {
        let sandbox = Sandbox::new();
        let child = start(&sandbox, &format!("{RUN} --duration 1h --out night"));
        eventually("progress", || finished(&sandbox.path("night")) > 0);
        sandbox
            .run(&format!("{RUN} --out night"))
            .refuses(&["another run is writing in night"]);

        let result = stop(child, signal).exits(2).json();
        assert_eq!(
            (&result["verdict"], &result["complete"]),
            (&json!("fail"), &json!(false))
        );
        assert!(result["cases"].as_u64() > Some(0) && result["failures"] == json!([]));
        assert_eq!(
            serde_json::from_str::<Value>(&sandbox.read("night/report.json")).unwrap(),
            result
        );
        assert!(
            sandbox.read("night/junit.xml").contains("<error")
                && sandbox.read("night/report.html").contains("INCOMPLETE")
        );
        sandbox
            .run("merge night --out all")
            .refuses(&["night", "unfinished"]);
    }
}

#[test]
fn a_worker_that_is_killed_or_stopped_costs_no_case() {
    for (signal, words) in [(Signal::KILL, "SIGKILL"), (Signal::STOP, "no progress")] {
        let sandbox = Sandbox::new();
        let run = format!("{RUN} --duration 1h --jobs 1 --watchdog 1s --out night");
        let log = std::fs::File::create(sandbox.path("log")).unwrap();
        let mut command = sandbox.command(&run);
        let child = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        eventually("progress", || finished(&sandbox.path("night")) > 10);
        kill_process(Pid::from_raw(workers(&child)[0]).unwrap(), signal).unwrap();
        eventually("the note", || sandbox.read("log").contains(words));
        let then = finished(&sandbox.path("night"));
        eventually("more cases", || finished(&sandbox.path("night")) > then);

        let result = stop(child, Signal::TERM).json();
        assert_eq!(result["failures"], json!([]));
        assert!(sandbox.read("log").contains("was tried again"));
    }
}

#[test]
fn resuming_refuses_another_seed_plan_or_rtl() {
    let (sandbox, run) = (
        Sandbox::with_sources(),
        "regress --part SCDV5540 --bench controller --cases 1",
    );
    sandbox
        .run(&format!("{run} --resume"))
        .refuses(&["no run", "--out"]);
    sandbox.run(&format!("{run} --seed 1")).exits(0);
    sandbox
        .run(&format!("{run} --resume"))
        .exits(0)
        .prints(&["seed 1,", "run-0001"]);
    sandbox
        .run(&format!("{run} --resume --seed 2"))
        .refuses(&["cannot resume", "the seed (1 and 2)"]);
    sandbox
        .run(&format!("{run} --resume --shard 1/2"))
        .refuses(&["cannot resume", "the shard"]);
    sandbox.edit(
        "verif/plans/default.yaml",
        "benches:",
        "weights: {clear: 6}\nbenches:",
    );
    sandbox
        .run(&format!("{run} --resume"))
        .refuses(&["cannot resume", "the plan"]);
    sandbox.edit("verif/plans/default.yaml", "weights: {clear: 6}\n", "");
    sandbox.edit(
        "rtl/controller/dotbench_controller.sv",
        "load_nd = ~selected;",
        "load_nd = '1;",
    );
    sandbox
        .run(&format!("{run} --resume"))
        .refuses(&["cannot resume", "the RTL"]);
}

#[test]
fn merging_refuses_a_missing_doubled_foreign_or_damaged_shard() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&format!("{RUN} --shard 1/2"))
        .refuses(&["--seed"]);
    sandbox
        .run(&format!("{RUN} --seed 1 --shard 0/2"))
        .refuses(&["from 1"]);
    for (out, options) in [
        ("a", "1 --shard 1/2"),
        ("b", "1 --shard 2/2"),
        ("c", "2 --shard 2/2"),
        ("d", "1 --shard 2/3"),
    ] {
        sandbox
            .run(&format!("{RUN} --cases 3 --out {out} --seed {options}"))
            .exits(0);
    }
    sandbox.run("merge a --out all").refuses(&["missing: 2/2"]);
    sandbox
        .run("merge a b a --out all")
        .refuses(&["1/2 is doubled"]);
    sandbox
        .run("merge a c --out all")
        .refuses(&["foreign", "the seed"]);
    sandbox
        .run("merge a d --out all")
        .refuses(&["foreign", "number of shards"]);
    sandbox
        .run("merge a nowhere --out all")
        .refuses(&["nowhere", "no result"]);
    sandbox.run("merge a b --out b").refuses(&["also --out"]);
    sandbox.edit(
        "c/run.json",
        "{\"version\":1,\"identity\"",
        "{\"version\":2,\"identity\"",
    );
    sandbox
        .run("merge a c --out all")
        .refuses(&["version 2", "newer dotbench"]);
    sandbox
        .write("b/run.json", "{")
        .run("merge a b --out all")
        .refuses(&["run.json:1", "damaged"]);
}

#[test]
fn failures_outlive_the_next_run_and_their_shards() {
    let (sandbox, run) = (
        Sandbox::with_faulty_clone(),
        "regress smoke --part SCDV5540 --bench clone --seed 1 --json",
    );
    let whole = sandbox.run(&format!("{run} --out a")).exits(1).json();
    let first = whole["failures"][0]["scenario"].as_str().unwrap();
    let saved = sandbox.read(first);
    sandbox.run(&format!("{run} --shard 1/2 --out a")).exits(1);
    sandbox.run(&format!("{run} --shard 2/2 --out b")).exits(1);
    assert_eq!(sandbox.read(first), saved);
    assert!(sandbox.read("a/earlier-1-report.html").contains("FAIL"));

    let merged = sandbox.run("merge a b --out all --json").exits(1).json();
    ["a", "b"]
        .iter()
        .for_each(|shard| std::fs::remove_dir_all(sandbox.path(shard)).unwrap());
    assert_eq!(essentials(&merged), essentials(&whole));
    let failure = &merged["failures"][0];
    assert_eq!(failure["count"], whole["failures"][0]["count"]);
    assert!(
        sandbox
            .path(failure["waveform"].as_str().unwrap())
            .is_file()
    );

    // Once it is in a plan's folder, it runs first.
    sandbox.write(
        "verif/regressions/a saved one.yaml",
        sandbox.read(failure["scenario"].as_str().unwrap()),
    );
    sandbox
        .run("regress --part SCDV5540 --bench clone --cases 1")
        .exits(1)
        .prints(&["such as a saved one.yaml"]);
}

#[test]
fn a_full_disk_is_a_clear_error() {
    let sandbox = Sandbox::new();
    sandbox.write("night/.lock", "");
    std::os::unix::fs::symlink("/dev/full", sandbox.path("night/.draft")).unwrap();
    sandbox
        .run(&format!("{RUN} --cases 1 --out night"))
        .refuses(&["cannot write night/run.json", "No space left"]);
}

#[test]
fn a_submission_that_sbatch_refuses_gives_its_reason() {
    let sandbox = Sandbox::new();
    sandbox.write_script(
        "bin/sbatch",
        "echo 'sbatch: error: invalid partition' >&2\nexit 1",
    );
    let path = path_starting_with(&sandbox.path("bin"));
    Answer::of(
        sandbox
            .command(&format!("{RUN} --cases 1 --slurm"))
            .env("PATH", path),
    )
    .refuses(&["invalid partition"]);
}

#[test]
fn fail_fast_stops_at_the_first_failure_and_no_shrink_keeps_it_whole() {
    let sandbox = Sandbox::with_example("controller");
    sandbox.edit("my_spi.v", "T_HIGH   = 4", "T_HIGH   = 2");
    let run = "regress --dut dut.yaml --seed 1 --cases 500 --jobs 1 --fail-fast --json";
    let shrunk = sandbox.run(run).exits(1).json();
    assert_eq!(
        (&shrunk["cases"], &shrunk["complete"]),
        (&json!(1), &json!(false))
    );
    let whole = sandbox.run(&format!("{run} --no-shrink")).exits(1).json();
    let steps = |result: &Value| result["failures"][0]["steps"].as_u64().unwrap();
    assert!(steps(&shrunk) < steps(&whole));
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_run_by_time_ends_early_and_says_so_once_enough_cases_have_failed() {
    let sandbox = Sandbox::with_example("controller");
    sandbox.edit("my_spi.v", "endmodule", "initial $stop;\nendmodule");
    let run = "regress --dut dut.yaml --duration 1h --no-shrink";
    let notes = sandbox.run(run).exits(1).stderr;
    assert!(notes.contains("ends early, because 10000 cases"), "{notes}");
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_shrink_that_was_interrupted_resumes_to_the_same_failure() {
    let sandbox = Sandbox::with_example("controller");
    sandbox.edit("my_spi.v", "T_HIGH   = 4", "T_HIGH   = 2");
    // Each try is slow, so that the interruption comes after the first and before the last.
    let slow = "initial $system(\"echo >> tries; sleep 0.2\");\nendmodule";
    sandbox.edit("my_spi.v", "endmodule", slow);
    let run = "regress --dut dut.yaml --seed 1 --cases 1 --jobs 1 --json";
    let tries = || std::fs::read(sandbox.path("tries")).map_or(0, |lines| lines.len());
    let failure = |answer: Answer| {
        let failure = &answer.exits(1).json()["failures"][0];
        [failure["finding"].clone(), failure["steps"].clone()]
    };
    let plain = failure(sandbox.run(run));

    let whole = tries();
    let child = start(&sandbox, &format!("{run} --out night"));
    eventually("half of the tries", || tries() > whole + whole / 2);
    assert_eq!(stop(child, Signal::INT).json()["complete"], false);
    assert_eq!(
        failure(sandbox.run(&format!("{run} --out night --resume"))),
        plain
    );
}

#[test]
fn make_nightly_leaves_no_old_report_as_current_if_its_build_fails() {
    let sandbox = Sandbox::new();
    let checkout = crate::support::checkout();
    crate::support::copy(&checkout.join("scripts"), &sandbox.path("scripts"));
    sandbox
        .write("the night/junit.xml", "passed")
        .write("the night/report.json", "{}");
    let mut make = std::process::Command::new("make");
    make.arg("--file").arg(checkout.join("Makefile"));
    make.args(["nightly", "SETUP=false", "ARGS=--out 'the night'"]);
    make.arg(concat!("DOTBENCH=", env!("CARGO_BIN_EXE_dotbench")));
    Answer::of(make.current_dir(sandbox.path(""))).exits(2);
    assert!(!sandbox.path("the night/junit.xml").exists());
    assert_eq!(sandbox.read("the night/earlier-1-junit.xml"), "passed");
}
