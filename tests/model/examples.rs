//! The worked example of each datasheet, sent over the pins to a display at power-up.

use dotbench::Family;

use crate::bus::{Bus, NONE, SCD, SCDV, SCE};

#[track_caller]
fn assert_shows(family: Family, lines: &[&str], rows: &[&str]) {
    let words = lines.iter().flat_map(|line| line.split(' '));
    let bytes: Vec<u8> = words
        .map(|hex| u8::from_str_radix(hex, 16).unwrap())
        .collect();
    let bus = Bus::cold(family).send(&bytes);
    let report = bus.report();
    assert_eq!(bus.found(), NONE);
    assert_eq!(
        (report.passed(), report.windows),
        (true, bytes.len() as u64)
    );
    assert_eq!(report.state.control().unwrap().level().fifteenths(), 15);
    assert_eq!(report.state.ram().rows(), rows);
    assert_eq!(report.state.picture().to_string(), rows.join("\n"));
    assert_eq!(format!("{:?}", report.state.ram()).trim(), rows.join("\n"));
}

#[test]
fn the_scd5510xa_spells_displays() {
    let bytes = [
        "C0 F0",
        "B0 1E 31 51 71 9E",
        "B1 0E 24 44 64 8E",
        "B2 0F 30 4E 61 9E",
        "B3 1E 31 5E 70 90",
        "B4 10 30 50 70 9F",
        "B5 04 2A 5F 71 91",
        "B6 11 2A 44 64 84",
        "B7 0F 30 4E 61 9E",
    ];
    let rows = [
        "####. .###. .#### ####. #.... ..#.. #...# .#### ..... .....",
        "#...# ..#.. #.... #...# #.... .#.#. .#.#. #.... ..... .....",
        "#...# ..#.. .###. ####. #.... ##### ..#.. .###. ..... .....",
        "#...# ..#.. ....# #.... #.... #...# ..#.. ....# ..... .....",
        "####. .###. ####. #.... ##### #...# ..#.. ####. ..... .....",
    ];
    assert_shows(SCD, &bytes, &rows);
}

#[test]
fn the_scdv554x_shows_two_letters_between_arrows() {
    let bytes = [
        "C0 F0",
        "A0 04 2E 55 64 84",
        "A1 04 2A 5F 71 91",
        "A2 1E 29 4E 69 9E",
        "A3 04 24 55 6E 84",
    ];
    let rows = [
        "..#.. ..#.. ####. ..#..",
        ".###. .#.#. .#..# ..#..",
        "#.#.# ##### .###. #.#.#",
        "..#.. #...# .#..# .###.",
        "..#.. #...# ####. ..#..",
    ];
    assert_shows(SCDV, &bytes, &rows);
}

#[test]
fn the_sce578x_spells_a_to_h() {
    let bytes = [
        "C0 E0",
        "A0 04 0A 11 1F 11 11 11",
        "A1 1F 11 11 1E 11 11 1F",
        "A2 07 08 10 10 10 08 07",
        "A3 1E 11 11 11 11 11 1E",
        "A4 1F 10 10 1E 10 10 1F",
        "A5 1F 10 10 1E 10 10 10",
        "A6 0E 11 10 10 13 11 0E",
        "A7 11 11 11 1F 11 11 11",
    ];
    let rows = [
        "..#.. ##### ..### ####. ##### ##### .###. #...#",
        ".#.#. #...# .#... #...# #.... #.... #...# #...#",
        "#...# #...# #.... #...# #.... #.... #.... #...#",
        "##### ####. #.... #...# ####. ####. #.... #####",
        "#...# #...# #.... #...# #.... #.... #..## #...#",
        "#...# #...# .#... #...# #.... #.... #...# #...#",
        "#...# ##### ..### ####. ##### #.... .###. #...#",
    ];
    assert_shows(SCE, &bytes, &rows);
}
