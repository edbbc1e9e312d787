//! Every way in which a test fails says what happened, and leaves a waveform.

use dotbench::Time;
use dotbench::testbench::{Design, Failure, select};

use crate::{fails, start, toy};

#[test]
fn a_mistyped_signal_lists_the_nearest_names() {
    fails(
        toy(),
        &["unknown signal `cuont`; did you mean `count`?"],
        async |dut| dut.signal("cuont").map(drop),
    );
    fails(toy(), &["did you mean `u_counter.next`?"], async |dut| {
        dut.signal("u_counter.nxt").map(drop)
    });
}

#[test]
fn a_time_out_names_what_it_waited_for() {
    let words = [
        "waited 1 us for a change of `d`, or a rising edge of `stuck`",
        "at 1.1 us",
    ];
    fails(toy(), &words, async |dut| {
        start(&dut).await?;
        let (stuck, d) = (dut.signal("stuck")?, dut.signal("d")?);
        dut.within(Time::us(1), select(stuck.rising_edge(), d.any_edge()))
            .await
            .map(drop)
    });
}

#[test]
fn no_wait_is_unbounded() {
    fails(
        toy(),
        &["time limit of 1 s ran out, waiting for a falling edge of `stuck`"],
        async |dut| {
            dut.signal("stuck")?.falling_edge().await;
            Ok(())
        },
    );
    fails(
        toy().time_limit(Time::us(1)),
        &["1 us", "the end of a spawned task"],
        async |dut| {
            dut.spawn(std::future::pending::<Result<(), _>>()).await;
            Ok(())
        },
    );
    fails(toy(), &["without letting time pass"], async |dut| {
        loop {
            dut.settle().await;
        }
    });
}

#[test]
fn a_task_that_nobody_awaits_still_fails_the_test() {
    fails(toy(), &["from the task"], async |dut| {
        dut.spawn::<()>(async { Err(Failure::new("from the task")) });
        Ok(())
    });
    fails(toy(), &["panicked: in the task"], async |dut| {
        dut.spawn::<()>(async { panic!("in the task") });
        dut.timer(Time::ns(1)).await;
        Ok(())
    });
}

#[test]
fn an_error_in_the_design_fails_even_on_the_last_write() {
    fails(
        toy(),
        &["called $error", "toy.sv:", "as you wish"],
        async |dut| {
            dut.timer(Time::ns(1)).await;
            dut.signal("explode")?.set(1);
            Ok(())
        },
    );
}

#[test]
fn misuse_of_a_signal_is_named() {
    let misuse = |words, name, act: fn(dotbench::testbench::Signal)| {
        fails(toy(), &[words], async |dut| dut.signal(name).map(act));
    };
    misuse("9 bits does not fit `d`", "d", |signal| signal.set(256));
    misuse("`q` (8 bits) is not an input", "q", |signal| signal.set(1));
    misuse("use `get_words`", "wide_out", |signal| {
        assert_eq!(signal.get(), 0)
    });
    misuse("used as a single bit", "q", |signal| {
        drop(signal.rising_edge())
    });
}

#[test]
fn the_waveform_shows_the_test_up_to_its_failure() {
    let vcd = fails(
        toy(),
        &["left: 165", "at 125 ns", "test.vcd"],
        async |dut| {
            let clk = start(&dut).await?;
            clk.rising_edge().await;
            dut.signal("d")?.set(0xA5);
            clk.cycles(2).await;
            assert_eq!(dut.signal("q")?.get(), 0);
            Ok(())
        },
    );
    let at = |time: u32| {
        vcd.split(&format!("#{time}\n"))
            .nth(1)
            .unwrap()
            .split("\n#")
            .next()
            .unwrap()
    };
    assert!(at(105_000).contains("b01011010 "));
    assert!(at(115_000).contains("b10100101 "));
    assert!(at(125_000).contains("b00000011 "));
}

#[test]
fn by_default_the_waveform_has_the_tests_name() {
    let failure = toy().run(async |_| Err(Failure::new("no"))).unwrap_err();
    let path = failure.waveform().unwrap();
    assert!(
        path.to_str().unwrap().contains("by_default_the_waveform"),
        "{failure}"
    );
    std::fs::remove_file(path).unwrap();
}

#[test]
fn a_design_that_does_not_build_says_why() {
    let failure = Design::new("toy")
        .source("absent.v")
        .run(async |_| Ok(()))
        .unwrap_err();
    assert!(failure.to_string().contains("absent.v"), "{failure}");
}
