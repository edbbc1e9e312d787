//! Times that are really sample numbers, packed columns, awkward names and unfinished headers.

use crate::traffic::{
    changes, check, csv, dump, lines, packed, reads, samples, table, vcd, vcd_head,
};

const BITS: &str = "--sdclk 'Data[0]' --data 'Data[1]' --load 'Data[2]' --rst 'Data[3]'";

#[test]
fn sample_numbers_under_any_time_unit_need_a_rate() {
    for heading in ["time unit: s", "time unit: us", "Time [s]"] {
        let file = table(
            &format!("{heading},SDCLK,DATA,LOAD,RST\n"),
            samples(),
            |ns| format!("{},", ns / 100),
        );
        check(&file, "").refuses(&["samples and not time", "--rate"]);
        reads(file, "--rate 10MHz");
    }
    let file = table("Time [us],SDCLK,DATA,LOAD,RST\n", samples(), |ns| {
        format!("{},", ns / 100)
    });
    reads(file, "--rate 10MHz");
}

#[test]
fn signaltap_gives_a_sample_two_rows_if_its_clock_is_shown() {
    let file = |unit: &str, per_row: u64| {
        let head = format!("Data:\ntime unit: {unit}, clk50, sdclk, data, load, rst, \n");
        lines(&head, samples(), |ns, [c, d, l, r]| {
            let (row, rest) = (ns / 50, format!("{c}, {d}, {l}, {r}, "));
            format!(
                "{}, 1, {rest}\n{}, 0, {rest}",
                row * per_row,
                (row + 1) * per_row
            )
        })
    };
    reads(file("ps", 500), "--rate 10MHz");
    reads(file("s", 1), "--rate 10MHz");
    assert_eq!(reads(file("ns", 50), "")["rate_hz"], 10_000_000);
}

#[test]
fn times_on_a_grid_are_sampled() {
    let rate = |time: &dyn Fn(u64) -> u64| {
        let file = table("Time [ns],SDCLK,DATA,LOAD,RST\n", changes(), |ns| {
            format!("{},", time(ns))
        });
        check(file, "").exits(0).json()["rate_hz"].take()
    };
    assert_eq!(rate(&|ns| ns), 5_000_000);
    assert_eq!(
        rate(&|ns| (ns as f64 / 200.0 * 5.0 * 1e3 / 24.0).round() as u64),
        24_000_000
    );
    // One time off the grid shows that they are exact, however late it comes.
    assert!(rate(&|ns| ns + 3 * u64::from(ns >= 49_000) + u64::from(ns == 50_000) * 4).is_null());
}

#[test]
fn all_channels_may_be_packed_in_one_column() {
    let file = |head: &str, cell: &dyn Fn(u8) -> String| {
        lines(head, samples(), |ns, pins| {
            format!("0.{ns:09}, {}", cell(packed(pins) | 0x10))
        })
    };
    reads(
        file("Time[s], Data[Hex]\n", &|value| format!("{value:X}")),
        BITS,
    );
    reads(
        file("Time[s], Data[Bin]\n", &|value| format!("{value:b}")),
        BITS,
    );
    reads(
        file("Time[s], Data\n", &|value| format!("{value:#x}")),
        BITS,
    );
    reads(
        file("#Digilent WaveForms\nTime (s),Data\n", &|value| {
            value.to_string()
        }),
        BITS,
    );
    check(file("Time (s),Data\n", &|value| value.to_string()), BITS)
        .refuses(&["radix is unknown", "`Data[Dec]`"]);
}

#[test]
fn a_bus_without_vivados_radix_row_is_hexadecimal_only_if_it_shows_so() {
    let file = |cell: &dyn Fn(u8) -> String| {
        lines(
            "Sample in Buffer,TRIGGER,Data[7:0]\n",
            samples(),
            |ns, pins| format!("{},0,{}", ns / 100, cell(packed(pins))),
        )
    };
    let flags = format!("--rate 10MHz {BITS}");
    reads(file(&|value| format!("{value:02x}")), &flags);
    check(file(&|value| value.to_string()), &flags).refuses(&["radix is unknown"]);
}

#[test]
fn names_in_camel_case_are_found_but_only_after_plain_ones() {
    let named = |names: &str| csv().replace("SDCLK,DATA,LOAD,RST", names);
    assert_eq!(
        reads(named("sdSCLK,sdMOSI,sdCS,sdRST"), "")["signals"]["rst"],
        "sdRST"
    );
    let signals = check(named("sck,mosi,cs,txData"), "").json()["signals"].take();
    assert_eq!(signals["data"], "mosi");
    assert!(check(named("sck,mosi,cs,sysReset"), "").json()["signals"]["rst"].is_null());
}

#[test]
fn two_channels_of_one_name_are_told_apart_by_number() {
    let file = csv().replace("DATA,LOAD", "pin,pin");
    check(&file, "--data pin").refuses(&["give the number: 1 or 2"]);
    reads(file, "--data 1 --load 2");
    check(csv().replace("RST", "LOAD"), "").refuses(&["give the number: 2 or 3"]);
}

#[test]
fn a_name_may_have_a_comma() {
    for (written, name) in [
        ("\"J1,5\"", "J1,5"),
        ("J1, pin 5", "J1, pin 5"),
        ("pin (J1,5)", "pin (J1,5)"),
    ] {
        reads(csv().replace("DATA", written), &format!("--data '{name}'"));
    }
    check(csv().replace("DATA", "J1,5"), "").refuses(&["capture:1", "in quotes"]);
}

#[test]
fn an_empty_cell_and_a_stray_row_of_units_are_named() {
    for (row, words) in [
        ("0.1,0,,1,1", "the cell of `DATA` is empty"),
        ("0.1,0,0,1,", "the cell of `RST` is empty"),
        (",0,0,1,1", "the cell of the time is empty"),
        ("s,V,V,V,V", "a row of units"),
    ] {
        check(csv() + row + "\n", "").refuses(&[words]);
    }
    let with_units = table(
        "t,SDCLK,DATA,LOAD,RST\n(ns),bit,bit,bit,bit\n",
        changes(),
        |ns| format!("{ns},"),
    );
    reads(with_units, "");
}

#[test]
fn a_dumps_rate_is_read_whatever_spaces_it_has() {
    let comment = "$comment Acquisition with 4/4 channels\u{a0}at\u{a0}10\u{a0}MHz $end\n";
    assert_eq!(
        reads(comment.to_owned() + &vcd(), "")["rate_hz"],
        10_000_000
    );
}

#[test]
fn a_dump_needs_neither_enddefinitions_nor_a_time_scale_above_zero() {
    reads(vcd().replace("$enddefinitions $end", ""), "");
    reads(vcd().replace("$enddefinitions", "$dumpvars"), "");
    let unscaled = dump(&vcd_head("0ps"), |ns| ns / 100);
    check(&unscaled, "").refuses(&["--rate"]);
    reads(unscaled, "--rate 10MHz");
}
