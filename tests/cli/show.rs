//! `show` and `parts`.

use serde_json::json;

use crate::support::{Answer, Sandbox};

#[test]
fn text_becomes_the_datasheets_bytes() {
    let result = Sandbox::new()
        .run("show --part scdv5540 ↑AB↓ --json")
        .exits(0)
        .json();
    let bytes = "C0 F0 A0 04 2E 55 64 84 A1 04 2A 5F 71 91 A2 1E 29 4E 69 9E A3 04 24 55 6E 84";
    assert_eq!(result["bytes"], json!(bytes.split(' ').collect::<Vec<_>>()));
    assert_eq!(result["display"]["ram"][2], "#.#.# ##### .###. #.#.#");
    assert_eq!(result["display"]["level"], 15);
    assert_eq!(result["findings"], json!([]));
}

#[test]
fn the_terminal_gets_the_parts_colour_and_the_current() {
    let sandbox = Sandbox::new();
    let plain =
        sandbox
            .run("show --part SCD55103A HI")
            .exits(0)
            .prints(&["green", "●···●", " mA", " W"]);
    assert!(!plain.stdout.contains('\x1b'));
    let coloured = |part: &str| {
        let mut command = sandbox.command(&format!("show --part {part} HI"));
        let text = Answer::of(command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR")).stdout;
        let code = text
            .split('●')
            .next()
            .unwrap()
            .rsplit_once("38;2;")
            .unwrap()
            .1
            .trim_end_matches('m');
        code.split(';')
            .map(|channel| channel.parse().unwrap())
            .collect::<Vec<u8>>()
    };
    let (red, green) = (coloured("SCD55100A"), coloured("SCD55103A"));
    assert!(red[0] > red[1] && green[1] > green[0]);
}

#[test]
fn bytes_are_judged() {
    let result = Sandbox::new()
        .run("show --part SCD5510xA --bytes 'C1 F8' --json")
        .exits(1)
        .json();
    assert_eq!(result["findings"][0]["rule"], "undefined_opcode");
    assert_eq!(
        (&result["display"]["lamp_test"], &result["display"]["level"]),
        (&json!(true), &json!(8))
    );
}

#[test]
fn a_users_glyph_is_shown() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.txt", "☃ ..#.. .#.#. ..#.. .#.#. #####\n");
    sandbox.run("show --part SCDV5540 ☃").refuses(&["☃"]);
    let result = sandbox
        .run("show --part SCDV5540 ☃ --glyphs mine.txt --json")
        .exits(0)
        .json();
    assert_eq!(result["display"]["ram"][4], "##### ..... ..... .....");
}

#[test]
fn text_that_does_not_fit_is_refused() {
    Sandbox::new()
        .run("show --part SCDV5540 HELLO")
        .refuses(&["has 5 characters", "shows 4"]);
}

#[test]
fn all_parts_are_listed() {
    let sandbox = Sandbox::new();
    assert_eq!(
        sandbox.run("parts --json").exits(0).json()["parts"]
            .as_array()
            .unwrap()
            .len(),
        27
    );
    sandbox
        .run("parts")
        .exits(0)
        .prints(&["SCE5786", "t_wr 2200"]);
}
