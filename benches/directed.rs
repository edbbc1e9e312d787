//! One directed test of the controller, which `make bench` times against its twin in cocotb.
//! It sends the bytes of the file in `BENCH_INPUT`, and prints its time and what arrived as JSON.

use std::cell::RefCell;
use std::rc::Rc;
use std::time::Instant;

use dotbench::testbench::{Design, Dut, Result};
use dotbench::{Family, Frequency, State, Time};

async fn directed(dut: &Dut, sent: &[u8]) -> Result<State> {
    let (clk, byte_i) = (dut.signal("clk_i")?, dut.signal("byte_i")?);
    let (valid, ready) = (dut.signal("valid_i")?, dut.signal("ready_o")?);
    let (sdclk, data) = (dut.signal("sdclk_o")?, dut.signal("data_o")?);
    let seen = Rc::new(RefCell::new((
        Vec::new(),
        State::after_reset(Family::Scd5510xA),
    )));

    dut.clock(&clk, Frequency::mhz(50));
    dut.signal("rst_ni")?.pulse(false, Time::us(1)).await;
    let monitor = seen.clone();
    dut.spawn::<()>(async move {
        loop {
            let mut byte = 0;
            for bit in 0..8 {
                sdclk.rising_edge().await;
                byte |= u8::from(data.is_high()) << bit;
            }
            let (got, display) = &mut *monitor.borrow_mut();
            got.push(byte);
            display.apply(byte);
        }
    });
    valid.set(1);
    for &byte in sent {
        byte_i.set(byte.into());
        clk.rising_edge().await;
        while !ready.is_high() {
            ready.rising_edge().await;
            clk.rising_edge().await;
        }
    }
    valid.set(0);
    dut.timer(Time::us(5)).await;
    let (got, display) = &*seen.borrow();
    assert!(
        got == sent,
        "the bytes on the pins are not those that were sent"
    );
    Ok(*display)
}

fn main() -> Result {
    let sent = std::env::var_os("BENCH_INPUT").and_then(|path| std::fs::read(path).ok());
    let sent = sent.expect("`make bench` names a file of bytes in BENCH_INPUT");
    Design::new("dotbench_controller")
        .source("rtl/controller/dotbench_controller.sv")
        .run(async |dut| {
            let start = Instant::now();
            let display = directed(&dut, &sent).await?;
            println!(
                "{}",
                serde_json::json!([start.elapsed().as_secs_f64(), display.ram().rows()])
            );
            Ok(())
        })
}
