//! The clone's board tops: noise on their pins, and real hosts' traffic.

use dotbench::{Command, Control, Family, Part, Pin, State};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::support::{Sandbox, known};

const TOPS: [&str; 4] = ["clone-direct", "clone-shift", "clone-oled", "clone-oled-64"];

#[test]
fn a_manifest_whose_oled_or_noise_has_no_effect_is_refused() {
    let (direct, oled) = ("boards/clone-direct.yaml", "boards/clone-oled.yaml");
    for (manifest, find, replace, cause) in [
        (oled, "height: 32", "height: 48", "32 or 64 pixels high"),
        (oled, "oled: {height: 32}", "", "`oled_clk` needs a module"),
        (oled, "  oled_res: oled_res_no", "", "needs `oled_res`"),
        (oled, "  clkio: clkio_i", "  peak: ready_o", "has no `peak`"),
        (oled, "noise: 20 ns", "lag_clocks: 5", "has no `lag_clocks`"),
        (direct, "noise: 20 ns", "noise: 51 ns", "from 1 ns to 50 ns"),
        (
            "clone.yaml",
            "ports:",
            "noise: 5 ns\nports:",
            "no `lag_clocks`",
        ),
        (
            "text.yaml",
            "ports:",
            "oled: {height: 32}\nports:",
            "only a clone",
        ),
    ] {
        let path = format!("verif/{manifest}");
        Sandbox::with_sources()
            .edit(&path, find, replace)
            .run(&format!("regress --dut {path}"))
            .refuses(&[manifest, cause]);
    }
}

#[test]
#[ignore = "builds a board top; `make test-extra` runs it"]
fn noise_that_cannot_be_made_or_was_not_promised_is_refused() {
    let sandbox = Sandbox::with_sources();
    let direct = "--dut verif/boards/clone-direct.yaml";
    for (dut, pulse, cause) in [
        (
            direct,
            "after: 0 ns, for: 5 ns",
            "touches another edge of LOAD",
        ),
        (direct, "after: 3 ns, for: 21 ns", "of up to 20 ns"),
        (direct, "after: 3 ns, for: 0 ns", "must have a length"),
        (
            "--dut verif/clone.yaml",
            "after: 3 ns, for: 5 ns",
            "needs `noise`",
        ),
    ] {
        let step = format!("{{send: F0, noise: [{{pin: load, from: rise, {pulse}}}]}}");
        sandbox
            .write(
                "noise.yaml",
                format!("version: 1\npart: SCDV5540\nsteps:\n  - {step}"),
            )
            .run(&format!("run noise.yaml {dut}"))
            .refuses(&["noise.yaml:4", cause]);
    }
}

/// Whole random pictures at the minimum timings, each of which is looked at, so every byte counts.
fn noisy_pictures(family: Family, count: usize) -> Value {
    let limits = family.timing();
    let timing = json!({
        "t_bl": limits.t_bl, "t_wr": limits.t_wr, "t_lds": limits.t_lds, "t_ds": limits.t_ds,
        "t_dh": limits.t_dh, "t_sdclk": limits.t_sdclk, "high": limits.t_sdcw, "t_ldh": limits.t_ldh,
    });
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let (mut state, mut sent) = (State::after_reset(family), 0);
    let full = Command::Control(Control::RESET).encode(family).unwrap();
    let mut steps = vec![json!({"send": format!("C0 {full:02X}")})];
    while sent < count {
        let mut bytes = Vec::new();
        for character in 0..family.characters() as u8 {
            bytes.extend(Command::Select(character).encode(family));
            for row in 0..family.rows() as u8 {
                let dots = random.random_range(0..32);
                let in_turn = Command::NextRow(dots).encode(family);
                bytes.extend(in_turn.or(Command::Row { row, dots }.encode(family)));
            }
        }
        sent += bytes.len();
        let mut pulse = |pin, from, latest: u32| {
            let [after, length] =
                [latest, 20].map(|most| format!("{} ns", random.random_range(1..=most)));
            json!({"pin": pin, "from": from, "after": after, "for": length})
        };
        let mut noise = vec![pulse("load", "fall", 10), pulse("load", "rise", 10)];
        noise.extend(family.has_pin(Pin::Rst).then(|| pulse("rst", "fall", 2000)));
        let hex: Vec<String> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
        let sdclk = ["low", "high", "free"][steps.len() / 2 % 3];
        steps
            .push(json!({"send": hex.join(" "), "timing": timing, "noise": noise, "sdclk": sdclk}));
        for byte in bytes {
            state.apply(byte);
        }
        steps.push(json!({"expect": {"ram": state.ram().rows()}}));
    }
    json!({"version": 1, "part": Part::from(family), "steps": steps})
}

#[test]
#[ignore = "takes minutes; `make test-boards` runs it"]
fn ten_thousand_noisy_bytes_give_the_right_pictures_on_each_top() {
    let sandbox = Sandbox::with_sources();
    for &family in Family::ALL {
        let scenario = noisy_pictures(family, 10_000);
        sandbox.write("noisy.yaml", serde_yaml::to_string(&scenario).unwrap());
        for top in TOPS {
            let command = format!("run noisy.yaml --dut verif/boards/{top}.yaml --json");
            let result = sandbox.run(&command).exits(0).json();
            println!("{top}, {family}: {} bytes", result["bytes"]);
            assert!(result["bytes"].as_u64() >= Some(10_000));
        }
    }
}

#[test]
#[ignore = "needs a release build; `make test-boards` runs it"]
fn each_host_that_passes_check_gives_the_models_picture_on_the_oled() {
    let text = std::fs::read_to_string(known("captures/expected.json")).unwrap();
    let entries: Vec<Value> = serde_json::from_str(&text).unwrap();
    let (sandbox, mut replayed) = (Sandbox::with_sources(), 0);
    for entry in entries {
        let file = entry["file"].as_str().unwrap();
        if !file.starts_with("hosts/") || entry["errors"] != json!([]) {
            continue;
        }
        let arguments = entry["args"].as_array().unwrap().iter();
        let mut command = sandbox.command("check --json --dut verif/boards/clone-oled.yaml");
        command
            .arg(known("captures").join(file))
            .args(arguments.map(|argument| argument.as_str().unwrap()));
        // Light cannot be judged while the brightness is unknown, and the clone starts reset.
        command.args((file == "hosts/mid-stream.vcd").then_some("--assume-reset"));
        let report = crate::support::Answer::of(&mut command).exits(0).json();
        println!("{file}: {}", report["displays"][0]["rtl"]);
        assert!(report["displays"][0]["rtl"]["bytes"].as_u64() > Some(0));
        replayed += 1;
    }
    assert!(replayed >= 8);
}

#[test]
fn a_reset_that_works_only_once_refuses_a_second() {
    Sandbox::with_example("controller")
        .edit("dut.yaml", "active: high", "active: high, once: true")
        .write(
            "s.yaml",
            "version: 1\npart: SCD55100A\nsteps: [send: C0, reset: 1 us]",
        )
        .run("run s.yaml --dut dut.yaml")
        .refuses(&["s.yaml:3", "only `once`"]);
}
