//! VCD, as simulators and analysers write it.

use std::process::Command;

use crate::support::{Answer, Sandbox};
use crate::traffic::*;

#[test]
fn time_scales_take_any_form() {
    assert!(reads(vcd(), "")["rate_hz"].is_null());
    reads(dump(&vcd_head("\n\t100\n\tns\n"), |ns| ns / 100), "");
    reads(dump(&vcd_head("1fs"), |ns| ns * 1_000_000), "");
    reads(vcd().replace("#3000 ", "#3000.0 "), "");
    check(vcd().replace("#3000 ", "#3000.5 "), "").refuses(&["capture:12", "whole ticks"]);
}

#[test]
fn sigrok_gives_its_rate_in_a_comment() {
    let comment =
        "META samplerate: 10000000\n$comment\n  Acquisition with 4/8 channels at 10 MHz\n$end\n";
    assert_eq!(
        reads(comment.to_owned() + &vcd(), "")["rate_hz"],
        10_000_000
    );
}

#[test]
fn samples_that_are_called_picoseconds_need_a_rate() {
    let marks = "$var reg 1 ( _TRIGGER $end $var reg 1 ) _WINDOW $end $upscope";
    let ila = dump(&vcd_head("1ps").replace("$upscope", marks), |ns| ns / 100);
    check(&ila, "").refuses(&["Vivado ILA", "--rate"]);
    reads(&ila, "--rate 10MHz");
    reads(dump(&vcd_head("1ps"), |ns| ns / 100), "--rate 10MHz");
    reads(dump(&vcd_head("1ps"), |ns| ns * 1000), "--rate 10MHz");
    reads(vcd().replace("$upscope", &marks.replace(" _", " ADC_")), "");
}

#[test]
fn ticks_of_a_second_are_samples() {
    let file = dump(&vcd_head("1 s"), |ns| ns / 100);
    check(&file, "").refuses(&["1 s", "--rate"]);
    reads(&file, "--rate 10MHz");
}

#[test]
fn a_dump_that_stops_before_its_simulation_says_so() {
    let report = |end: &str| check(vcd() + end, "").exits(0).json();
    assert!(has_finding(
        &report("$comment Dump file limit (900 bytes) exceeded. $end\n"),
        "cut_file"
    ));
    let early = report("#60000 $dumpoff x! x% x& x* $end\n#90000\n");
    assert!(has_finding(&early, "capture_gap"));
    assert_eq!(
        early["display"],
        reads(vcd() + "#60000 $dumpoff x! x% x& x* $end\n", "")["display"]
    );
}

#[test]
fn icarus_gives_the_same_gap_in_an_fst_as_in_a_vcd() {
    let steps = lines("", changes(), |ns, [c, d, l, r]| {
        format!("initial #{ns} {{sdclk, data, load, rst}} = 4'b{c}{d}{l}{r};")
    });
    let sandbox = Sandbox::new();
    let dumping = "initial begin $dumpfile(\"capture.dump\"); $dumpvars; #10200 $dumpoff; #200 $dumpon; #50000; end";
    sandbox.write(
        "tb.v",
        format!("`timescale 1ns/1ns\nmodule tb;\nreg sdclk, data, load, rst;\n{steps}{dumping}\nendmodule\n"),
    );
    let reports = ["-vcd", "-fst", "-fst-space"].map(|format| {
        let simulate = format!("iverilog tb.v && vvp a.out {format}");
        Answer::of(
            Command::new("sh")
                .args(["-c", &simulate])
                .current_dir(sandbox.path("")),
        )
        .exits(0);
        let report = sandbox
            .run("check capture.dump --part SCD55100A --json")
            .exits(0)
            .json();
        assert!(has_finding(&report, "capture_gap"), "{format}");
        report["displays"].clone()
    });
    assert_eq!([&reports[1], &reports[2]], [&reports[0]; 2]);
}

#[test]
fn identifiers_may_be_digits_or_dollars_and_have_several_names() {
    reads(
        vcd()
            .replace('!', "0")
            .replace('%', "$")
            .replace('&', "#")
            .replace('*', "1b1"),
        "",
    );
    let inner = "$scope module u $end $var wire 1 ! sck $end $var wire 1 & cs_n $end $upscope $end $upscope";
    reads(vcd().replace("$upscope", inner), "");
}

#[test]
fn values_may_be_weak_or_spaced_or_vectors() {
    let start = vcd_head("1ns") + "#0\n$dumpvars U! U% U& U* $end\n#0\n";
    let weak = |level: u8| ["L", "H"][usize::from(level)];
    reads(
        lines(&start, changes(), |ns, [c, d, l, r]| {
            format!("#{ns}\n{c} !\nb{d} %\n{}&\n{r}*", weak(l))
        }),
        "",
    );
}

#[test]
fn dumpall_comments_and_reals_change_nothing() {
    let extra = "$dumpall 0! 0% 0& 1* r3.3 v $end $comment #9 1! $end\n#3400 ";
    reads(
        vcd()
            .replace("$upscope", "$var real 64 v volts $end $upscope")
            .replace("#3400 ", extra),
        "",
    );
}

#[test]
fn dumpoff_is_a_gap_and_no_unknown_level() {
    let pause = "#10200 $dumpoff x! x% x& x* $end\n#10400 $dumpon 0! 1% 1& 1* $end\n#11000 ";
    let report = check(vcd().replace("#11000 ", pause), "").exits(0).json();
    assert_eq!(report["loads"], 6);
    assert_ne!(
        report["display"],
        reads(vcd(), "")["display"],
        "anything may have been sent in the gap"
    );
}

#[test]
fn pins_may_be_bits_of_a_port() {
    let flags =
        |[c, d, l, r]: [u8; 4]| format!("--sdclk P[{c}] --data P[{d}] --load P[{l}] --rst P[{r}]");
    for (range, bits) in [
        ("[7:0]", [0, 1, 2, 3]),
        ("[0:7]", [7, 6, 5, 4]),
        ("[11:4]", [4, 5, 6, 7]),
        ("", [0, 1, 2, 3]),
    ] {
        let head =
            format!("$timescale 1ns $end $var reg 8 p P {range} $end $enddefinitions $end\n");
        reads(
            lines(&head, changes(), |ns, pins| {
                format!("#{ns} b{:b} p", packed(pins))
            }),
            &flags(bits),
        );
    }
    let split = vcd()
        .replace("SDCLK", "P [0]")
        .replace("DATA", "P [1]")
        .replace("LOAD", "P[2]")
        .replace("RST", "P[3]");
    reads(split, &flags([0, 1, 2, 3]));
}

#[test]
fn a_single_digit_sets_only_the_lowest_bit_of_a_bus() {
    let wide = vcd().replace("1 & LOAD", "2 & LOAD");
    reads(&wide, "--load LOAD[0]");
    check(&wide, "--load LOAD[1]").refuses(&["no whole LOAD window"]);
}

#[test]
fn a_capture_may_start_and_end_inside_a_byte_and_lack_rst() {
    let rows = changes()
        .into_iter()
        .filter(|(ns, _)| (5000..46_000).contains(ns))
        .collect();
    let head = vcd_head("1ns").replace("$var wire 1 * RST $end", "");
    let part = lines(&head, rows, |ns, [c, d, l, _]| {
        format!("#{ns} {c}! {d}% {l}&")
    });
    let found = windows(&run("decode", &part, "").exits(0));
    let whole: Vec<_> = found
        .iter()
        .filter(|window| window["cut"] == false)
        .map(|it| &it["byte"])
        .collect();
    assert_eq!(whole, ["F0", "B0", "1E", "31"]);
    assert!(has_finding(&check(&part, "").exits(0).json(), "no_reset"));
}

#[test]
fn a_glitch_is_not_smoothed_away() {
    let report = check(vcd().replace("#3400 ", "#3200 1!\n#3201 0!\n#3400 "), "")
        .exits(1)
        .json();
    assert!(has_finding(&report, "t_sdcw") && has_finding(&report, "bit_count"));
}
