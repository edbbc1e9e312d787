//! sigrok's session files.

use crate::traffic::*;

#[test]
fn samples_come_in_one_member_or_in_chunks_of_any_order() {
    assert_eq!(
        reads(session(METADATA, [("logic-1".into(), raw())]), "")["rate_hz"],
        10_000_000
    );
    let mut members = chunks(&raw());
    members.push(("analog-1-5-1".into(), vec![0x3F; 64]));
    members.sort();
    reads(session(METADATA, members), "");
}

#[test]
fn units_may_be_wide_and_probe_numbers_have_gaps() {
    for unit in 1..=5 {
        let top = 8 * unit;
        let metadata = format!(
            "[global]\r\nsigrok version = 0.2\r\n[device 1]\r\nprobe{top} = RST\r\nunitsize = {unit}\r\n\
             probe1 = SDCLK\r\nprobe3 = DATA\r\nprobe6 = LOAD\r\nsamplerate = 10 mHz\r\ncapturefile = logic-1\r\n"
        );
        let sample = |(ns, pins): Row| {
            let ([c, d, l, r], noise) = (pins.map(u64::from), (ns / 100) & 2);
            (c | noise | d << 2 | l << 5 | r << (top - 1))
                .to_le_bytes()
                .into_iter()
                .take(unit)
        };
        reads(
            session(
                &metadata,
                chunks(&samples().into_iter().flat_map(sample).collect::<Vec<_>>()),
            ),
            "",
        );
    }
}

#[test]
fn a_session_without_a_rate_needs_one() {
    let file = session(&METADATA.replace("samplerate=10 MHz\n", ""), chunks(&raw()));
    check(&file, "").refuses(&["no sample rate", "--rate"]);
    reads(&file, "--rate 10MHz");
}

#[test]
fn a_missing_chunk_is_not_closed_up() {
    let mut members = chunks(&raw());
    members.remove(4);
    check(session(METADATA, members), "").refuses(&["`logic-1-5` are missing"]);
}

#[test]
fn other_archives_are_refused() {
    check(session("[device 1]\nsamplerate=1 MHz\n", []), "").refuses(&["no logic signal"]);
    check(
        session(&METADATA.replace("unitsize=1", "unitsize=65"), []),
        "",
    )
    .refuses(&["1 to 64"]);
    check(b"PK\x03\x04 and no more", "").refuses(&["not a sigrok session"]);
}

#[test]
fn a_channels_name_is_unescaped() {
    let file = session(&METADATA.replace("=LOAD", r"=\sJ1\\sel"), chunks(&raw()));
    assert_eq!(
        reads(file, r"--load 'J1\sel'")["signals"]["load"],
        r"J1\sel"
    );
}
