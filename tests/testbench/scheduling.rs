//! When a write takes effect, and what a read sees.

use dotbench::testbench::{Design, Either, Result, join, select};
use dotbench::{Frequency, Time};

use crate::{start, toy};

#[test]
fn a_write_takes_effect_once_the_task_waits() -> Result {
    toy().run(async |dut| {
        let (d, not_d) = (dut.signal("d")?, dut.signal("not_d")?);
        dut.settle().await;
        d.set(0x0F);
        assert_eq!((d.get(), not_d.get()), (0, 0xFF));
        dut.settle().await;
        assert_eq!((d.get(), not_d.get(), dut.now()), (0x0F, 0xF0, Time::ZERO));
        Ok(())
    })
}

#[test]
fn at_a_clock_edge_a_read_sees_the_old_value_and_a_write_comes_too_late() -> Result {
    toy().run(async |dut| {
        let (clk, d, q) = (start(&dut).await?, dut.signal("d")?, dut.signal("q")?);
        d.set(1);
        clk.rising_edge().await;
        d.set(2);
        clk.rising_edge().await;
        assert_eq!((clk.get(), q.get(), dut.now()), (1, 1, Time::ns(115)));
        dut.settle().await;
        assert_eq!((q.get(), dut.now()), (2, Time::ns(115)));
        clk.falling_edge().await;
        assert_eq!(dut.now(), Time::ns(120));
        Ok(())
    })
}

#[test]
fn a_clock_that_is_written_by_hand_reads_the_same() -> Result {
    toy().run(async |dut| {
        let (clk, count) = (dut.signal("clk")?, dut.signal("count")?);
        dut.signal("rst_n")?.pulse(false, Time::ns(1)).await;
        dut.settle().await;
        clk.set(1);
        clk.rising_edge().await;
        assert_eq!(count.get(), 0);
        dut.settle().await;
        assert_eq!(count.get(), 1);
        Ok(())
    })
}

#[test]
fn at_an_edge_of_an_output_the_design_has_settled() -> Result {
    toy().run(async |dut| {
        start(&dut).await?;
        let (count, next) = (dut.signal("count")?, dut.signal("u_counter.next")?);
        count.any_edge().await;
        assert_eq!((count.get(), next.get()), (1, 2));
        next.any_edge().await;
        assert_eq!((count.get(), next.get()), (2, 3));
        Ok(())
    })
}

#[test]
fn a_timer_ends_after_the_clock_edge_of_its_instant() -> Result {
    toy().run(async |dut| {
        let clk = start(&dut).await?;
        assert_eq!(
            select(dut.timer(Time::ns(5)), clk.rising_edge()).await,
            Either::Second(())
        );
        dut.timer(Time::ns(10)).await;
        assert_eq!(dut.signal("count")?.get(), 2);
        Ok(())
    })
}

#[test]
fn starting_levels_wake_no_task_and_an_overwritten_write_is_no_edge() -> Result {
    toy().run(async |dut| {
        let ask = dut.signal("ask")?;
        ask.set(1);
        assert!(dut.within(Time::ns(50), ask.any_edge()).await.is_err());
        let answer = dut.signal("answer")?.get();
        ask.set(0);
        ask.set(1);
        assert!(dut.within(Time::ns(50), ask.any_edge()).await.is_err());
        assert_eq!(dut.signal("answer")?.get(), answer);
        Ok(())
    })
}

#[test]
fn a_delay_in_the_design_takes_its_time() -> Result {
    toy().run(async |dut| {
        let (ask, answer) = (dut.signal("ask")?, dut.signal("answer")?);
        let answered = async {
            answer.rising_edge().await;
            dut.now()
        };
        assert_eq!(
            join(ask.pulse(true, Time::ns(20)), answered).await.1,
            Time::ns(7)
        );
        Ok(())
    })
}

#[test]
fn what_a_design_does_at_edges_that_no_task_waits_for_keeps_its_time() {
    let design = Design::new("alarm").source("tests/testbench/alarm.sv");
    let mut times = Vec::new();
    let outcome = design.run(async |dut| {
        // The rises are at 5 ns, 15 ns and so on.
        dut.clock(&dut.signal("clk")?, Frequency::mhz(100));
        for output in ["prompt", "late"] {
            dut.signal(output)?.rising_edge().await;
            times.push(dut.now());
        }
        dut.timer(Time::us(1)).await;
        Ok(())
    });
    assert_eq!(times, [Time::ns(105), Time::ns(208)]);
    let failure = outcome.unwrap_err().to_string();
    assert!(
        failure.contains("$finish") && failure.contains("at 305 ns"),
        "{failure}"
    );
}

#[test]
fn a_wide_signal_keeps_every_bit() -> Result {
    toy().run(async |dut| {
        let (input, output) = (dut.signal("wide_in")?, dut.signal("wide_out")?);
        dut.settle().await;
        input.set_words(&[1 << 63, 1 << 63, 2]);
        output.any_edge().await;
        assert_eq!((output.width(), output.get_words()), (130, vec![1, 1, 1]));
        input.set(1);
        output.any_edge().await;
        assert_eq!(output.get_words(), [2, 0, 0]);
        Ok(())
    })
}

#[test]
fn a_clock_can_be_stopped_and_changed() -> Result {
    toy().run(async |dut| {
        let (clk, count) = (start(&dut).await?, dut.signal("count")?);
        clk.cycles(3).await;
        dut.stop_clock(&clk);
        dut.timer(Time::us(1)).await;
        assert_eq!(count.get(), 3);
        dut.clock(&clk, Frequency::mhz(12));
        dut.timer(Time::us(10)).await;
        assert_eq!(count.get(), 123);
        Ok(())
    })
}

#[test]
fn a_vector_that_two_blocks_write_is_right_and_can_be_read() -> Result {
    let design = Design::new("shared").source("tests/testbench/shared.sv");
    assert_eq!(design.simulator_warnings()?, [""; 0]);
    design.run(async |dut| {
        let (vector, not_a) = (dut.signal("u_core.v")?, dut.signal("u_core.not_a")?);
        for (a, bits) in [(1, 0b0011), (0, 0b1100), (1, 0b0011)] {
            dut.signal("a")?.set(a);
            dut.settle().await;
            assert_eq!(
                (vector.get(), not_a.get(), dut.signal("y")?.get()),
                (bits, 1 - a, 1 - a)
            );
        }
        assert!(
            dut.signal("u_core.vv")
                .unwrap_err()
                .to_string()
                .contains("`u_core.v`")
        );
        Ok(())
    })
}
