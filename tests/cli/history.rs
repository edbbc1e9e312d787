//! `--history`: which failures are new, known or fixed since earlier runs.

use std::process::Command;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rustix::process::Signal;
use serde_json::{Value, json};

use crate::browser::Browser;
use crate::nightly::{start, stop};
use crate::support::{Answer, Sandbox, checkout, copy};

const NIGHT: &str = "regress --dut dut.yaml --history nights --json";
const SIGNATURE: &str = "my_spi/wrong_byte";
const SOUND: &str = "shift   <= tx_data;";
/// One byte of 256 is sent wrongly.
const RARE_FAULT: &str = "shift   <= tx_data == 8'h9B ? 8'h9A : tx_data;";
/// Runs that reach that byte, and that miss it.
const HITS: &str = "--seed 1 --cases 40";
const MISSES: &str = "--seed 3 --cases 1";

fn shell(sandbox: &Sandbox, script: &str) -> Answer {
    let mut command = Command::new("sh");
    command.args(["-c", script]).current_dir(sandbox.path(""));
    command.env("XDG_CACHE_HOME", env!("CARGO_TARGET_TMPDIR"));
    Answer::of(
        command
            .env("GIT_CONFIG_GLOBAL", "/dev/null")
            .env("LC_ALL", "C"),
    )
}

/// Gives the commit's hash.
fn commit(sandbox: &Sandbox) -> String {
    let script = "git init -q && git add dut.yaml my_spi.v && \
                  git -c user.name=test -c user.email=test@example.com commit -q --allow-empty -m edit && \
                  git rev-parse HEAD";
    shell(sandbox, script).exits(0).stdout.trim().into()
}

/// The example controller, whose first night has found the rare fault.
fn with_an_open_failure() -> Sandbox {
    let sandbox = Sandbox::with_example("controller");
    sandbox.edit("my_spi.v", SOUND, RARE_FAULT);
    sandbox.run(&format!("{NIGHT} {HITS}")).exits(1);
    sandbox
}

/// The status of each failure, and then the signatures that were fixed.
fn news(result: &Value) -> Value {
    let failures = result["failures"].as_array().unwrap().iter();
    json!([
        Vec::from_iter(failures.map(|it| &it["status"])),
        result["fixed"]
    ])
}

fn count_nights(sandbox: &Sandbox) -> usize {
    sandbox.path("nights/nights").read_dir().unwrap().count()
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_rare_fault_comes_is_missed_is_fixed_and_returns() {
    let sandbox = Sandbox::with_example("controller");
    let night = |cases: &str, status| {
        sandbox
            .run(&format!("{NIGHT} {cases}"))
            .exits(status)
            .json()
    };
    let good = commit(&sandbox);
    assert_eq!(news(&night(HITS, 0)), json!([[], []]));

    commit(sandbox.edit("my_spi.v", "T_SETUP  = 3", "T_SETUP  = 1"));
    (0..6).for_each(|_| _ = commit(&sandbox));
    commit(sandbox.edit("my_spi.v", "T_SETUP  = 1", "T_SETUP  = 3"));
    let guilty = commit(sandbox.edit("my_spi.v", SOUND, RARE_FAULT));
    commit(&sandbox);
    commit(sandbox.edit("my_spi.v", "endmodule", "endmodul;"));
    commit(sandbox.edit("my_spi.v", "endmodul;", "endmodule"));
    let came = night(HITS, 1);
    assert_eq!(news(&came), json!([["new"], []]));
    let failure = &came["failures"][0];
    assert_eq!(
        (&failure["signature"], &failure["last_pass"]["commit"]),
        (&json!(SIGNATURE), &json!(good))
    );
    shell(&sandbox, failure["bisect"].as_str().unwrap())
        .prints(&[&format!("{guilty} is the first bad commit")]);
    sandbox.run("run nights/open").exits(1);

    let alone = sandbox
        .run(&format!("regress --dut dut.yaml --json {MISSES}"))
        .exits(0)
        .json();
    let missed = night(MISSES, 1);
    assert_eq!(news(&missed), json!([["known"], []]));
    assert_eq!(missed["failures"][0]["since"], came["run"]["started"]);
    assert_eq!(missed["digest"], alone["digest"]);

    let fixed = commit(sandbox.edit("my_spi.v", RARE_FAULT, SOUND));
    assert_eq!(news(&night(MISSES, 0)), json!([[], [SIGNATURE]]));
    assert_eq!(sandbox.path("nights/open").read_dir().unwrap().count(), 0);

    commit(sandbox.edit("my_spi.v", SOUND, RARE_FAULT));
    let returned = night(HITS, 1);
    assert_eq!(news(&returned), json!([["new"], []]));
    assert_eq!(returned["failures"][0]["last_pass"]["commit"], json!(fixed));
    assert_eq!(count_nights(&sandbox), 5);

    // A pass by luck gives no commit to start from, and the command must not name one.
    shell(&sandbox, "rm -r nights").exits(0);
    night(MISSES, 0);
    commit(&sandbox);
    let lucky = shell(
        &sandbox,
        night(HITS, 1)["failures"][0]["bisect"].as_str().unwrap(),
    );
    assert!(lucky.stdout.contains("FAIL") && !lucky.stdout.contains("first bad commit"));
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn shards_and_a_resumed_run_make_one_night_each() {
    let sandbox = with_an_open_failure();
    for (shard, status) in [(1, 1), (2, 0)] {
        let run = format!("{NIGHT} {MISSES} --shard {shard}/2 --out s{shard}");
        let status_seen = sandbox.run(&run).status;
        // The shard that gets no case has checked nothing.
        assert!(status_seen == Some(status) || shard == 2 && status_seen == Some(2));
    }
    assert_eq!(count_nights(&sandbox), 1);
    for shards in ["s1 s2", "s2 s1"] {
        let merged = sandbox.run(&format!("merge {shards} --out all --history nights --json"));
        let merged = merged.exits(1).json();
        assert_eq!(news(&merged), json!([["known"], []]));
        assert_eq!(merged["failures"][0]["count"], 1);
    }
    assert_eq!(count_nights(&sandbox), 2);

    let run = format!("{NIGHT} {MISSES} --out stopped");
    let stopped = sandbox.run(&format!("{run} --fail-fast")).exits(1).json();
    assert_eq!(
        (&stopped["complete"], &stopped["cases"]),
        (&json!(false), &json!(1))
    );
    let resumed = sandbox.run(&format!("{run} --resume")).exits(1).json();
    assert_eq!(news(&resumed), json!([["known"], []]));
    assert_eq!(
        (&resumed["complete"], &resumed["failures"][0]["count"]),
        (&json!(true), &json!(1))
    );
    assert_eq!(count_nights(&sandbox), 3);
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_failure_that_cannot_be_replayed_or_is_masked_is_not_fixed() {
    let sandbox = with_an_open_failure();
    let elsewhere = "regress --bench controller --part SCDV5540 --cases 1 --history nights";
    sandbox
        .run(elsewhere)
        .exits(0)
        .prints(&["still open, as this run has no bench `my_spi"]);

    sandbox.copy_example("controller", "twin");
    sandbox
        .run("regress --dut twin/dut.yaml --cases 1 --history nights")
        .exits(0)
        .prints(&["my_spi-2", "still open, as this run has no bench `my_spi "]);

    // The twin's own failure of that rule, and its repair, say nothing of the first.
    let twin = format!("regress --dut twin/dut.yaml {HITS} --history nights --json");
    sandbox.edit("twin/my_spi.v", SOUND, RARE_FAULT);
    assert_eq!(
        news(&sandbox.run(&twin).exits(1).json()),
        json!([["new"], []])
    );
    let fixed = sandbox
        .edit("twin/my_spi.v", RARE_FAULT, SOUND)
        .run(&twin)
        .exits(0)
        .json();
    assert_eq!(news(&fixed), json!([[], ["my_spi-2/wrong_byte"]]));
    sandbox.run("run nights/open").exits(1);

    sandbox.edit("my_spi.v", "T_HIGH   = 4", "T_HIGH   = 2");
    let masked = sandbox.run(&format!("{NIGHT} {MISSES}")).exits(1).json();
    assert_eq!(news(&masked), json!([["new"], []]));
    assert_eq!(masked["still_open"][0]["signature"], SIGNATURE);
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_dead_design_fixes_nothing() {
    let sandbox = Sandbox::with_example("host");
    let night = format!("{NIGHT} --cases 1");
    let sound = sandbox.read("my_host.v");
    sandbox
        .write("my_host.v", sound.replace("? T_GAP :", "? T_LOW :"))
        .run(&night)
        .exits(1);
    sandbox
        .edit("my_host.v", "index != LENGTH", "index == LENGTH")
        .run(&night)
        .exits(2);
    assert_eq!(sandbox.path("nights/open").read_dir().unwrap().count(), 1);
    let fixed = sandbox
        .write("my_host.v", sound)
        .run(&night)
        .exits(0)
        .json();
    assert_eq!(news(&fixed), json!([[], ["my_host/t_bl"]]));
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_corrected_expectation_is_fixed() {
    let sandbox = Sandbox::with_example("controller");
    let night = |level, status| {
        let steps = format!("[send: C0 F0, expect: {{level: {level}}}]");
        sandbox.write(
            "s.yaml",
            format!("version: 1\npart: SCD55100A\nsteps: {steps}"),
        );
        news(
            &sandbox
                .run("regress p.yaml --history nights --json")
                .exits(status)
                .json(),
        )
    };
    sandbox.write(
        "p.yaml",
        "version: 1\ncases: 1\nscenarios: [s.yaml]\nbenches: [{dut: dut.yaml}]",
    );
    assert_eq!(night(8, 1), json!([["new"], []]));
    assert_eq!(night(8, 1), json!([["known"], []]));
    assert_eq!(night(15, 0), json!([[], ["my_spi/expectation"]]));
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_failure_is_replayed_on_the_simulator_that_found_it() {
    let sandbox = Sandbox::with_example("controller");
    let fault = format!("\n`ifdef VERILATOR\n{RARE_FAULT}\n`else\n{SOUND}\n`endif");
    sandbox
        .edit("my_spi.v", SOUND, &fault)
        .edit("dut.yaml", "ports:", "simulator: icarus\nports:");
    sandbox
        .run(&format!("{NIGHT} {HITS} --simulator verilator"))
        .exits(1);
    let next = sandbox.run(&format!("{NIGHT} {MISSES}")).exits(1).json();
    assert_eq!(news(&next), json!([["known"], []]));
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn a_run_closes_no_scenario_that_it_has_not_replayed() {
    let sandbox = with_an_open_failure();
    sandbox.edit("my_spi.v", "8'h9B ? 8'h9A", "8'hBB ? 8'hBA");
    for shard in [1, 2] {
        sandbox
            .run(&format!("{NIGHT} {HITS} --shard {shard}/2 --out s{shard}"))
            .exits(1);
    }
    let later = format!("{NIGHT} {MISSES}");
    assert_eq!(
        news(&sandbox.run(&later).exits(0).json()),
        json!([[], [SIGNATURE]])
    );
    sandbox
        .run("merge s1 s2 --out all --history nights")
        .exits(1);
    assert_eq!(
        news(&sandbox.run(&later).exits(1).json()),
        json!([["known"], []])
    );
}

#[test]
#[ignore = "`make test-extra` runs it"]
fn no_kill_no_second_run_and_no_damage_loses_another_night() {
    let (sandbox, run) = (with_an_open_failure(), format!("{NIGHT} {MISSES} --jobs 1"));
    let read_all = || -> Vec<(String, Value)> {
        let files = sandbox.path("nights/nights").read_dir().unwrap().flatten();
        let parse = |name: String| {
            let night = serde_json::from_str(&sandbox.read(&format!("nights/nights/{name}")));
            (name, night.unwrap())
        };
        files
            .map(|file| parse(file.file_name().into_string().unwrap()))
            .collect()
    };
    let started = std::time::Instant::now();
    let both = [start(&sandbox, &run), start(&sandbox, &run)];
    for child in both {
        Answer::from(child.wait_with_output().unwrap()).exits(1);
    }
    let (longest, mut known) = (started.elapsed(), read_all());
    assert_eq!(known.len(), 3);

    let mut dice = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
    for _ in 0..100 {
        let child = start(&sandbox, &run);
        std::thread::sleep(dice.random_range(Duration::ZERO..longest.min(Duration::from_secs(1))));
        stop(child, Signal::KILL);
        let now = read_all();
        assert!(known.iter().all(|night| now.contains(night)));
        assert!(sandbox.read("nights/history.html").ends_with("</html>"));
        known = now;
    }

    let first = known.iter().map(|(name, _)| name).min().unwrap();
    sandbox.write(&format!("nights/nights/{first}"), "{\"version\": 1, \"id");
    let after = sandbox.run(&run).exits(1);
    assert!(
        after.stderr.contains(&format!("{first}:1: damaged")),
        "{}",
        after.stderr
    );
    assert_eq!(news(&after.json()), json!([["known"], []]));
    assert!(
        sandbox
            .read("nights/history.html")
            .contains(&format!("{} nights", known.len()))
    );
}

#[test]
fn a_second_checkout_has_the_same_design_and_another_repository_has_not() {
    let sandbox = with_an_open_failure();
    commit(&sandbox);
    sandbox.run(&format!("{NIGHT} {MISSES}")).exits(1);
    shell(&sandbox, "git clone -q . second && git init -q other").exits(0);
    sandbox.copy_example("controller", "other");
    let night = |folder: &str| {
        sandbox.run(&format!(
            "regress --dut {folder}/dut.yaml {MISSES} --history nights --json"
        ))
    };
    assert_eq!(news(&night("other").exits(0).json()), json!([[], []]));
    assert_eq!(
        news(&night("second").exits(1).json()),
        json!([["known"], []])
    );
}

#[test]
fn the_saved_history_opens_and_a_later_version_is_refused() {
    let sandbox = Sandbox::with_example("controller");
    copy(
        &checkout().join("tests/cli/version-1/history"),
        &sandbox.path("nights"),
    );
    let result = sandbox.run(&format!("{NIGHT} {MISSES}")).exits(0).json();
    assert_eq!(news(&result), json!([[], [SIGNATURE]]));

    sandbox.write("nights/nights/later.json", r#"{"version": 2}"#);
    sandbox.run(NIGHT).refuses(&["later.json", "version 2"]);
}

#[test]
#[ignore = "needs Chromium; `make test-extra` runs it"]
fn the_page_draws_each_night_and_keeps_text_as_text() {
    let sandbox = with_an_open_failure();
    let file = sandbox
        .path("nights/nights")
        .read_dir()
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    let text = std::fs::read_to_string(file.path()).unwrap();
    std::fs::write(file.path(), text.replace(SIGNATURE, "<b id=x>")).unwrap();
    sandbox.run(&format!("{NIGHT} {MISSES}")).exits(1);

    let mut browser = Browser::open(&sandbox.path("nights/history.html"));
    let counts = "['rect.FAIL', 'rect.new', 'rect.open', '#x'].map(it => document.querySelectorAll(it).length)";
    assert_eq!(browser.eval(counts), json!([2, 2, 1, 0]));
    let link = browser.eval("document.querySelector('code a').getAttribute('href')");
    assert!(
        sandbox
            .path("nights")
            .join(link.as_str().unwrap())
            .is_file()
    );
    browser.assert_sound();
}
