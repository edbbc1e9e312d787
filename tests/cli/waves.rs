//! The waveform of a long run, and the files that open a failure's in a viewer.

use crate::hosts::{Mode, run_steps, sign};
use crate::steps::recipe;
use crate::support::Sandbox;

/// The bytes in a waveform, each with its time.
fn decoded(sandbox: &Sandbox, file: &str) -> String {
    let pins = if file.contains("pins") {
        ""
    } else {
        "--sdclk sck --data mosi --load cs_n --rst none"
    };
    let answer = sandbox
        .run(&format!("decode {file} --part SCDV5540 {pins}"))
        .exits(0);
    answer
        .stdout
        .lines()
        .filter(|line| line.contains("8 bits"))
        .collect()
}

fn times(waveform: &str) -> Vec<u64> {
    let times = waveform
        .lines()
        .filter_map(|line| line.strip_prefix('#')?.parse().ok());
    times.collect()
}

#[test]
fn each_form_of_a_waveform_has_the_same_bytes() {
    let sandbox = sign(Mode::Late, "");
    let write = |options: &str| run_steps(&sandbox, &["wait: 250 ms"], options).exits(0);
    for options in [
        "all.vcd",
        "all.fst",
        "pins.vcd --wave-pins",
        "pins.fst --wave-pins",
    ] {
        write(&format!("--wave {options}"));
        let file = options.split(' ').next().unwrap();
        assert_eq!(
            decoded(&sandbox, file),
            decoded(&sandbox, "all.vcd"),
            "{file}"
        );
    }
    let size = |file| sandbox.path(file).metadata().unwrap().len();
    assert!(size("all.fst") * 10 < size("all.vcd") && size("pins.vcd") * 100 < size("all.vcd"));
    sandbox.run("check pins.vcd").exits(0).prints(&["\"H\""]);
}

#[test]
fn a_span_of_time_leaves_the_verdict_alone() {
    let sandbox = sign(Mode::Late, "");
    for options in ["", "--wave-pins"] {
        let options = format!("--wave w.vcd --wave-from 100ms --wave-to 102ms {options}");
        run_steps(&sandbox, &["wait: 250 ms"], &options).exits(0);
        let times = times(&sandbox.read("w.vcd"));
        let span = [times[0], times[times.len() - 1]].map(|ps| (ps + 2_000_000) / 1_000_000_000);
        assert_eq!(span, [100, 102]);
        run_steps(&sandbox, &["wait: 3 s"], &options)
            .exits(1)
            .prints(&["[undefined_opcode]"]);
    }
    let late = run_steps(&sandbox, &["wait: 1 ms"], "--wave w.fst --wave-from 1s").exits(0);
    assert!(
        late.stderr.contains("the waveform is empty"),
        "{}",
        late.stderr
    );
    run_steps(
        &sandbox,
        &["wait: 1 ms"],
        "--wave w.vcd --wave-from 2s --wave-to 1s",
    )
    .refuses(&["--wave-to"]);
}

#[test]
fn a_failure_opens_at_its_finding_with_the_load_that_the_steps_drive() {
    let sandbox = recipe("no_select");
    sandbox.edit("dut.yaml", "600 ns", "100 ns");
    let result = run_steps(&sandbox, &["send: C0 F0"], "--json --out out")
        .exits(1)
        .json();
    let finding = &result["failures"][0]["finding"];
    let cursor = (finding["first_ns"].as_f64().unwrap() * 1000.0).round();
    let read = |extension| sandbox.read(&format!("out/failures/no_select-t_bl.{extension}"));
    for words in [
        &format!(" {cursor}\n"),
        "\ndisplay.display_load\n",
        ".no_select.pwdata[31:0]\n",
    ] {
        assert!(read("gtkw").contains(words), "{words}\n{}", read("gtkw"));
    }
    assert!(read("sucl").contains("no_select.sck\n"));
    assert!(read("sucl").contains(&format!("cursor_set {cursor}\n")));
    sandbox
        .run("check out/failures/no_select-t_bl.vcd")
        .exits(1)
        .prints(&["[t_bl]"]);
}
