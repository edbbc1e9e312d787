//! Each likely cause is named where it applies, and none for a clean capture.

use dotbench::{Font, Glyph};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::host::{Host, PARTS, Wave, each, font, message};

#[track_caller]
fn assert_hints(part: &str, options: &str, wave: &Wave, expected: &[&str]) {
    let report = wave.check(part, options);
    assert_eq!(
        each(&report["hints"], "name"),
        expected,
        "{part} {:#}",
        report["display"]["ram"]
    );
}

#[track_caller]
fn every_family_gets(hint: &str, wave: impl Fn(&str, Vec<u8>) -> Wave) {
    for part in PARTS {
        for text in ["FP72", "Err", "25C"] {
            assert_hints(part, "", &wave(part, message(part, text)), &[hint]);
        }
    }
}

fn then(bytes: Vec<u8>, more: &[u8]) -> Wave {
    Host::GOOD.sends(&[&bytes, more].concat())
}

/// The family's font, with the glyphs of `text` drawn afresh.
fn redrawn(part: &str, text: &str, mut draw: impl FnMut(&[u8]) -> Vec<u8>) -> Font {
    let mut own = font(part);
    for character in text.chars() {
        let rows = draw(font(part).glyph(character).unwrap().rows());
        let rows: Vec<String> = rows
            .iter()
            .map(|row| format!("{row:05b}").replace('0', ".").replace('1', "#"))
            .collect();
        own.insert(
            character,
            Glyph::new(&rows.iter().map(|row| &**row).collect::<Vec<_>>()).unwrap(),
        )
        .unwrap();
    }
    own
}

#[test]
fn most_significant_bit_first() {
    every_family_gets("bit_order", |_, bytes| {
        Host::GOOD.sends(
            &bytes
                .iter()
                .map(|byte| byte.reverse_bits())
                .collect::<Vec<_>>(),
        )
    });
}

#[test]
fn several_bytes_in_a_window() {
    for bytes_per_load in [2, 6, 100] {
        every_family_gets("bytes_per_load", |_, bytes| {
            Host {
                bytes_per_load,
                ..Host::GOOD
            }
            .sends(&bytes)
        });
    }
}

#[test]
fn the_wrong_clock_edge() {
    // SPI mode 1 with several output delays, and mode 2.
    for setup in [0, -5, -40] {
        every_family_gets("clock_edge", |_, bytes| {
            Host {
                setup,
                ..Host::GOOD
            }
            .sends(&bytes)
        });
    }
    every_family_gets("clock_edge", |_, bytes| {
        Host {
            setup: 300,
            ..Host::GOOD
        }
        .sends(&bytes)
        .inverted("sck")
    });
    let sampled = Host {
        setup: 0,
        ..Host::GOOD
    }
    .sends(&message(PARTS[0], "FP72"))
    .sampled(100);
    assert_hints(PARTS[0], "--rate 10MHz", &sampled, &["clock_edge"]);
}

#[test]
fn inverted_load() {
    every_family_gets("inverted_load", |_, bytes| {
        Host::GOOD.sends(&bytes).inverted("cs_n")
    });
}

#[test]
fn rst_low() {
    every_family_gets("rst_held_low", |_, bytes| {
        Host::GOOD.sends(&bytes).stuck("rst_n", false)
    });
    every_family_gets("rst_held_low", |_, bytes| {
        Host::GOOD.sends(&bytes).inverted("rst_n")
    });
    every_family_gets("rst_held_low", |_, bytes| {
        let mut wave = Host::GOOD.sends(&bytes);
        wave.set("rst_n", wave.end, false);
        wave
    });
}

#[test]
fn a_wire_off_or_in_the_wrong_place() {
    for level in [false, true] {
        every_family_gets("stuck_data", |_, bytes| {
            Host::GOOD.sends(&bytes).stuck("mosi", level)
        });
        every_family_gets("no_clock", |_, bytes| {
            Host::GOOD.sends(&bytes).stuck("sck", level)
        });
    }
    every_family_gets("swapped_pins", |_, bytes| {
        Host::GOOD
            .sends(&bytes)
            .renamed("sck", "sdi")
            .renamed("mosi", "sck")
    });
}

#[test]
fn another_familys_bytes() {
    for (driver, family) in PARTS.into_iter().zip(["SCD5510xA", "SCDV554x", "SCE578x"]) {
        for part in PARTS.into_iter().filter(|&part| part != driver) {
            let report = Wave::good(driver).check(part, "");
            assert_eq!(
                each(&report["hints"], "name"),
                ["other_family"],
                "{driver} on {part}"
            );
            assert!(each(&report["hints"], "help")[0].contains(&format!("fits the {family}")));
        }
    }
}

#[test]
fn mirrored_glyphs() {
    type Turn = fn(&[u8]) -> Vec<u8>;
    let turns: [(&str, Turn); 2] = [
        ("left to right", |rows| {
            rows.iter().map(|row| row.reverse_bits() >> 3).collect()
        }),
        ("top to bottom", |rows| rows.iter().rev().copied().collect()),
    ];
    for (part, (words, turn)) in PARTS
        .into_iter()
        .flat_map(|part| turns.map(|turn| (part, turn)))
    {
        for text in ["FP72", "25kg", "FAIL", "RUN4"] {
            let report = Host::GOOD
                .sends(&redrawn(part, text, turn).encode(text).unwrap())
                .check(part, "");
            let help = each(&report["hints"], "help").concat();
            assert!(help.contains(words), "{part} {text} {words}: {help}");
        }
    }
}

#[test]
fn a_mode_left_on() {
    every_family_gets("power_down", |_, bytes| then(bytes, &[0xFF]));
    every_family_gets("dark", |part, bytes| {
        then(bytes, &[if part == PARTS[2] { 0xE7 } else { 0xF7 }])
    });
    for part in &PARTS[..2] {
        assert_hints(
            part,
            "",
            &then(vec![0xF8, 0xC0], &font(part).encode("OK").unwrap()),
            &["lamp_test"],
        );
        assert_hints(part, "", &then(vec![0xF8, 0xFF], &message(part, "OK")), &[]);
    }
}

#[test]
fn no_reset_or_clear() {
    every_family_gets("no_reset", |_, bytes| {
        Host {
            reset: 0,
            ..Host::GOOD
        }
        .sends(&bytes[1..])
    });
}

#[test]
fn no_text_gets_a_hint_from_any_good_host() {
    let printable: Vec<char> = (' '..='~').collect();
    for part in PARTS {
        let known: Vec<char> = printable
            .iter()
            .copied()
            .filter(|&c| font(part).glyph(c).is_some())
            .collect();
        for text in known
            .chunks(4)
            .map(String::from_iter)
            .chain(["", "bdpq", "2552", "<<((", "JJLL"].map(String::from))
        {
            let bytes = message(part, &text);
            let idle_high = Host {
                idles_high: true,
                ..Host::GOOD
            }
            .sends(&bytes);
            let free_running = Host::GOOD.sends(&bytes).with_clock("sck", 400, 200, 500);
            for wave in [
                Host {
                    reset: 0,
                    ..Host::GOOD
                }
                .sends(&bytes),
                idle_high,
                free_running,
            ] {
                assert_hints(part, "--deny bit_count", &wave, &[]);
            }
        }
    }
}

#[test]
fn own_glyphs_and_partial_updates_get_no_hint() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    for (part, round) in PARTS
        .into_iter()
        .flat_map(|part| (0..60).map(move |round| (part, round)))
    {
        // Noise, level bars from either side, and the font with a dot changed.
        let own = redrawn(part, "FP72", |rows| {
            let (bar, at) = (
                random.random_range(0..5),
                random.random_range(0..rows.len()),
            );
            let row = |(row, &dots): (usize, &u8)| match round % 5 {
                0 => random.random_range(0..32),
                1 => 31 >> bar,
                2 => 31 << bar & 31,
                3 => 31 * u8::from(row >= at),
                _ => dots ^ u8::from(row == at) << bar,
            };
            rows.iter().enumerate().map(row).collect()
        });
        let bytes = own.encode("FP72").unwrap();
        assert_hints(part, "", &Host::GOOD.sends(&bytes), &[]);

        let characters: Vec<&[u8]> = bytes.chunks(bytes.len() / 4).collect();
        let mut updates = Vec::new();
        for _ in 0..random.random_range(1..8) {
            let character = characters[random.random_range(0..4)];
            let last = random.random_range(1..character.len());
            let first = if part == PARTS[2] {
                1
            } else {
                random.random_range(1..=last)
            };
            updates.extend([&character[..1], &character[first..=last]].concat());
        }
        assert_hints(part, "", &Host::GOOD.sends(&updates), &[]);
    }
}

#[test]
fn a_slow_analyser_is_not_taken_for_the_wrong_edge() {
    let bit_banged = Host {
        lead: 2000,
        setup: 125,
        high: 1310,
        low: 1500,
        tail: 1000,
        gap: 2000,
        ..Host::GOOD
    };
    for part in PARTS {
        assert_hints(
            part,
            "--rate 2MHz",
            &bit_banged.sends(&message(part, "FP72")).sampled(500),
            &[],
        );
    }
}
