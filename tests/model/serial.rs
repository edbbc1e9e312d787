//! The shift register and its windows, with resets across them and captures that cut them.

use dotbench::{Checker, Model, Pin, PinEvent, Pins, State, Time};

use crate::bus::{Bus, FAMILIES, NONE, SCD, SCE, address, cell, state_after};

#[test]
fn a_window_reports_its_times_and_its_byte_least_significant_bit_first() {
    let bus = Bus::reset(SCD).window("10001101");
    let [window] = bus.windows[..] else {
        panic!("{:?}", bus.windows)
    };
    assert_eq!(
        (window.start, window.end, window.bits),
        (Time::ns(4200), Time::ns(6700), 8)
    );
    assert_eq!(
        (window.byte, window.cut, window.touched_reset),
        (Some(0xB1), false, false)
    );
}

#[test]
fn nothing_is_decoded_before_load_rises() {
    let open = Bus::reset(SCD).play("1 us LOAD=0").shift(0x1F);
    assert_eq!(
        (open.state(), open.bytes()),
        (State::after_reset(SCD), vec![])
    );
    assert_eq!(open.play("100 ns LOAD=1").state().ram().lit_count(), 5);
}

#[test]
fn the_register_holds_the_last_eight_bits_whatever_the_window() {
    let stream = "110100100001011101100";
    for family in FAMILIES {
        for count in 0..=stream.len() {
            let bus = Bus::reset(family)
                .play("1 us CLKSEL=0")
                .send(&[0x13])
                .window(&stream[..count]);
            let seen = format!("11001000{}", &stream[..count]);
            let byte = u8::from_str_radix(&seen[count..], 2)
                .unwrap()
                .reverse_bits();
            assert_eq!(
                (bus.windows[1].byte, bus.windows[1].bits),
                (Some(byte), count as u32)
            );
            assert_eq!(bus.state(), state_after(family, &[0x13, byte]));
        }
    }
}

#[test]
fn sdclk_may_idle_high() {
    for family in FAMILIES {
        let mut bus = Bus::reset(family).play("1 us SDCLK=1 DATA=1, 1 us LOAD=0");
        for bit in "01101000".chars() {
            bus = bus.play(&format!("150 ns SDCLK=0 DATA={bit}, 150 ns SDCLK=1"));
        }
        let bus = bus.play("150 ns LOAD=1");
        assert_eq!((bus.bytes(), bus.windows[0].bits), (vec![Some(0x16)], 8));
        assert_eq!(bus.found(), ["warning[t_ldh]"]);
        assert!(bus.report().passed());
    }
}

#[test]
fn sdclk_may_run_freely() {
    for family in FAMILIES {
        let mut bus = Bus::reset(family);
        for (load, bits) in [
            (1, "1111"),
            (0, "01101000"),
            (1, "1011"),
            (0, "10001000"),
            (1, "111"),
        ] {
            for bit in bits.chars() {
                bus = bus.play(&format!(
                    "100 ns SDCLK=0 LOAD={load} DATA={bit}, 100 ns SDCLK=1"
                ));
            }
        }
        assert_eq!(
            (bus.bytes(), bus.found()),
            (vec![Some(0x16), Some(0x11)], vec![])
        );
    }
}

#[test]
fn fast_traffic_while_load_is_high_shifts_nothing_and_breaks_nothing() {
    for family in FAMILIES {
        let sent = Bus::reset(family).send(&[0x16]);
        let bus = (0..20)
            .fold(sent, |bus, _| {
                bus.play("1 ns SDCLK=1 DATA=1, 1 ns SDCLK=0 DATA=0")
            })
            .window("");
        assert_eq!(bus.bytes(), [Some(0x16); 2]);
        assert_eq!(bus.found(), ["warning[empty_load]"]);
    }
}

#[test]
fn edges_that_meet_loads_own_are_inside_the_window_and_take_the_new_data() {
    let bus = Bus::reset(SCD)
        .play("1 us LOAD=0 DATA=1 SDCLK=1, 100 ns SDCLK=0")
        .bits("000000");
    let bus = bus.play("200 ns DATA=1 SDCLK=1 LOAD=1");
    assert_eq!((bus.bytes(), bus.windows[0].bits), (vec![Some(0x81)], 8));
}

#[test]
fn a_reset_acts_at_once_and_clears_the_shift_register() {
    for family in FAMILIES {
        let bus = Bus::cold(family)
            .send(&[address(family, 2), 0x1F, 0xF3])
            .play("1 us RST=0");
        assert_eq!(bus.state(), State::after_reset(family));
        let bus = bus.play("1 us RST=1").window("");
        assert_eq!(bus.windows[3].byte, Some(0));
    }
}

#[test]
fn windows_that_end_during_a_reset_do_nothing_and_are_not_judged() {
    for family in FAMILIES {
        let inside = Bus::cold(family)
            .play("1 us RST=0")
            .send(&[0xF3, 0xDF])
            .window("1")
            .window("");
        let across = Bus::reset(family)
            .play("1 us LOAD=0")
            .shift(0xF3)
            .play("100 ns RST=0, 100 ns LOAD=1");
        let together = Bus::reset(family)
            .play("1 us LOAD=0")
            .shift(0xF3)
            .play("100 ns RST=0 LOAD=1");
        for bus in [inside, across, together] {
            let bus = bus.play("1 us RST=1");
            assert!(
                !bus.windows.is_empty()
                    && bus
                        .windows
                        .iter()
                        .all(|one| one.touched_reset && one.effect.is_none())
            );
            assert_eq!(bus.state(), State::after_reset(family));
            assert!(matches!(&bus.found()[..], [only] if only.contains("[byte_in_reset]")));
        }
    }
}

#[test]
fn a_window_still_open_when_rst_rises_goes_on_from_zero() {
    for family in FAMILIES {
        let bus = Bus::reset(family)
            .play("1 us LOAD=0")
            .bits("111")
            .play("100 ns RST=0")
            .bits("111");
        let bus = bus
            .play("100 ns RST=1")
            .bits("101000")
            .play("100 ns LOAD=1");
        assert_eq!(
            (bus.bytes(), bus.windows[0].touched_reset),
            (vec![Some(0x14)], true)
        );
        assert_eq!(
            (bus.state(), bus.found()),
            (
                state_after(family, &[0x14]),
                vec!["error[byte_in_reset]".into()]
            )
        );
    }
}

#[test]
fn rst_rises_before_whatever_else_changes_with_it() {
    let low = Bus::cold(SCE).play("1 us RST=0");
    let opened = low
        .clone()
        .play("1 us RST=1 LOAD=0")
        .bits("000")
        .play("100 ns LOAD=1");
    assert_eq!(opened.found(), ["error[bit_count]"]);
    // The zeroed register is decoded, as row 0.
    let closed = low.play("1 us LOAD=0, 1 us RST=1 LOAD=1").send(&[0x1F]);
    assert!(cell(&closed.state(), 0).starts_with("..... #####"));
}

#[test]
fn a_window_cut_at_the_start_is_decoded_only_with_eight_bits_and_never_judged() {
    for (bits, byte) in [
        ("", None),
        ("0000011", None),
        ("00000011", Some(0xC0)),
        ("110000011", Some(0xC1)),
    ] {
        let before = state_after(SCD, &[0x1F]);
        let bus = Bus::on(Checker::from_state(SCD.into(), before)).play("5 ns LOAD=0 SDCLK=0");
        let bus = bus.bits(bits).play("100 ns LOAD=1");
        assert_eq!((bus.bytes(), bus.windows[0].cut), (vec![byte], true));
        assert_eq!(
            bus.state(),
            if byte.is_some() {
                State::after_reset(SCD)
            } else {
                before
            }
        );
        assert_eq!(bus.found(), ["note[cut_window]"]);
        assert_eq!(bus.finding("cut_window").first, Time::ns(5));
    }
}

#[test]
fn a_window_cut_at_the_end_is_not_decoded() {
    for bits in ["", "111", "11111000"] {
        let bus = Bus::reset(SCD).send(&[0xC0]).play("1 us LOAD=0").bits(bits);
        assert_eq!(
            (bus.report().state, bus.report().windows),
            (State::after_reset(SCD), 1)
        );
        assert_eq!(bus.found(), ["note[cut_window]"]);
    }
    let both = Bus::blind(SCD).play("0 ns LOAD=0 SDCLK=0, 1 us LOAD=1, 1 us LOAD=0");
    assert_eq!(both.found(), ["note[cut_window] x2"]);
}

#[test]
fn a_model_needs_no_checker_and_no_rst_pin() {
    let mut model = Model::new(SCD);
    assert_eq!(
        (*model.state(), model.pins()),
        (State::unknown(SCD), Pins::UNKNOWN)
    );
    let pins = |load, sdclk| {
        Pins::UNKNOWN
            .with(Pin::Data, true)
            .with(Pin::Load, load)
            .with(Pin::Sdclk, sdclk)
    };
    let levels = [
        &[(true, false)],
        &[(false, false), (false, true)].repeat(8)[..],
        &[(true, false)],
    ]
    .concat();
    let events = (0..).zip(levels).map(|(us, (load, sdclk))| PinEvent {
        time: Time::us(us),
        pins: pins(load, sdclk),
    });
    let bytes: Vec<_> = events
        .filter_map(|event| model.feed(event))
        .map(|window| window.byte)
        .collect();
    assert_eq!((bytes, model.pins()), (vec![Some(0xFF)], pins(true, false)));
}

#[test]
fn the_checkers_own_host_breaks_no_rule() {
    for family in FAMILIES {
        let bytes = [0xC0, address(family, 1), 0x15, 0x0A];
        let mut bus = Bus::reset(family);
        bytes.iter().for_each(|&byte| bus.checker.send(byte));
        assert_eq!(
            (bus.state(), bus.report().windows),
            (state_after(family, &bytes), 4)
        );
        assert_eq!(bus.found(), NONE);
    }
}
