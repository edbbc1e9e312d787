//! The host driver, the pin monitor and the scoreboard.

use dotbench::testbench::{DisplayPins, Dut, HostDriver, PinMonitor, Result, Scoreboard};
use dotbench::{Family, Font, Pin, Rule, Time};

use crate::{fails, toy};

fn connect(dut: &Dut) -> Result<(DisplayPins, HostDriver, Scoreboard)> {
    let pins = DisplayPins::new(dut, "sck", "mosi", "cs_n")?.with(Pin::Rst, "disp_rst_n")?;
    Ok((
        pins.clone(),
        HostDriver::new(&pins),
        Scoreboard::start(&pins, Family::Scdv554x.into()),
    ))
}

#[test]
fn what_the_driver_sends_is_what_the_monitor_and_the_scoreboard_see() -> Result {
    toy().run(async |dut| {
        let (pins, host, mut display) = connect(&dut)?;
        let mut monitor = PinMonitor::start(&pins);
        let bytes = Font::new(Family::Scdv554x).encode("OK")?;
        host.reset().await;
        host.send(&bytes).await;

        display.expect_text("OK")?;
        assert_eq!(display.findings(), []);
        for &byte in &bytes {
            assert_eq!(display.next_window().await.byte, Some(byte));
        }
        let mut rises = 0;
        while let Ok(event) = dut.within(Time::us(1), monitor.next()).await {
            rises += usize::from(event.pins.is_high(Pin::Sdclk));
        }
        assert_eq!(rises, 8 * bytes.len());
        Ok(())
    })
}

#[test]
fn other_text_is_shown_side_by_side() {
    fails(toy(), &["does not hold \"NO\"", "| actual"], async |dut| {
        let (_, host, display) = connect(&dut)?;
        host.reset().await;
        host.send(&[0x1F]).await;
        display.expect_text("NO")
    });
}

async fn short_reset(dut: &Dut, host: &HostDriver) -> Result {
    host.send(&[0xC0]).await;
    dut.signal("disp_rst_n")?.pulse(false, Time::ns(599)).await;
    Ok(())
}

#[test]
fn a_broken_rule_fails_the_test_unless_it_is_allowed() -> Result {
    fails(toy(), &["error[t_rc]", "599 ns"], async |dut| {
        short_reset(&dut, &connect(&dut)?.1).await
    });
    toy().run(async |dut| {
        let (_, host, display) = connect(&dut)?;
        display.allow(Rule::TRc);
        short_reset(&dut, &host).await?;
        dut.timer(Time::ns(1)).await;
        assert_eq!(display.findings()[0].rule, Rule::TRc);
        Ok(())
    })
}

#[test]
fn a_scoreboard_that_saw_nothing_is_no_pass() {
    fails(toy(), &["checked nothing"], async |dut| {
        connect(&dut).map(drop)
    });
    fails(
        toy(),
        &["waited 5 us for the end of a LOAD window"],
        async |dut| {
            dut.within(Time::us(5), connect(&dut)?.2.next_window())
                .await
                .map(drop)
        },
    );
}

#[test]
fn windows_that_are_all_empty_are_no_pass() {
    fails(toy(), &["error[no_byte]"], async |dut| {
        connect(&dut)?.1.reset().await;
        dut.signal("cs_n")?.pulse(false, Time::us(1)).await;
        Ok(())
    });
}

#[test]
fn the_wrong_bit_order_fails_at_the_end() {
    fails(toy(), &["error[bit_order]"], async |dut| {
        let (_, host, _display) = connect(&dut)?;
        host.reset().await;
        host.send(&[0xA0, 0x1F, 0x30, 0x5E, 0x70, 0x90].map(u8::reverse_bits))
            .await;
        Ok(())
    });
}
