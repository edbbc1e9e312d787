//! Holds a step against the ports that the design really has.

use serde::{Deserialize, Serialize};

use super::expression::{Expression, Operands};
use super::list::{BadStep, Mistake, StepList, StepName, mistake};
use super::port_step::{LOAD, PortStep, PortValues, Uart, UartBytes};
use crate::dut::bus_wiring::BusWiring;
use crate::dut::wire::{TopModule, Wire};
use crate::hdl::port::{Direction, find_port};

const MAX_BAUD: u32 = 100_000_000;

/// The ports that steps may name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StepPorts {
    pub top: TopModule,
    /// The inputs that the bench drives itself: the clocks, the reset, a handshake and a bus.
    pub reserved: Vec<Wire>,
    pub has_clock: bool,
    pub is_vhdl: bool,
    /// The design has no chip select.
    pub drives_load: bool,
    /// The largest value that `$display` can have.
    pub last_display: u8,
}

/// What a step can drive.
pub enum StepInput {
    Wire(Wire),
    /// The display's own pin.
    Load,
}

impl StepPorts {
    pub fn input(&self, name: &str) -> Result<StepInput, String> {
        if name.eq_ignore_ascii_case(LOAD) {
            if self.drives_load {
                return Ok(StepInput::Load);
            }
            return Err(format!(
                "the design drives LOAD itself; `{LOAD}` is for one with no `load` under `ports`"
            ));
        }
        let wire = self.wire(name, Direction::Input).map_err(|cause| {
            if self.is_vhdl && find_port(&self.top.ports, name).is_none() {
                return format!("{cause}\n  help: an input that has a default can be driven only if the manifest names it, as under `tie`");
            }
            cause
        })?;
        if self.reserved.iter().any(|other| other.overlaps(&wire)) {
            return Err(format!(
                "dotbench drives `{name}` itself, as a clock, the reset, a handshake or a bus"
            ));
        }
        Ok(StepInput::Wire(wire))
    }

    pub fn output(&self, name: &str) -> Result<Wire, String> {
        self.wire(name, Direction::Output)
    }

    fn wire(&self, name: &str, direction: Direction) -> Result<Wire, String> {
        let wire = self.top.wire(name, direction)?;
        if wire.width > u64::BITS {
            return Err(format!(
                "`{name}` is {} bits wide; name a slice of up to 64, as in `{name}[63:0]`",
                wire.width
            ));
        }
        Ok(wire)
    }

    fn input_width(&self, name: &str) -> Result<u32, String> {
        Ok(match self.input(name)? {
            StepInput::Wire(wire) => wire.width,
            StepInput::Load => 1,
        })
    }

    pub fn check(
        &self,
        bus: Option<&BusWiring>,
        name: StepName,
        step: &PortStep,
    ) -> Result<(), BadStep> {
        let largest = Operands {
            byte: u8::MAX,
            display: self.last_display,
            broadcast: true,
        };
        let operands = (name.list == StepList::Send).then_some(largest);
        let checked = match (step, bus) {
            (PortStep::Set(values), _) => {
                check_values("set", values, operands, |port| self.input_width(port))
            }
            (PortStep::Until(values), _) => check_values("until", values, operands, |port| {
                Ok(self.output(port)?.width)
            }),
            (PortStep::Clocks(_), _) if self.has_clock => Ok(()),
            (PortStep::Clocks(_), _) => {
                mistake(&[], "the manifest has no `clock` to count; use `wait`")
            }
            (PortStep::Uart(uart), _) => self.check_uart(uart, operands),
            (_, None) => mistake(
                &[],
                "this step needs a `bus` in the manifest; on any other bus, use `set` and `until`",
            ),
            (PortStep::Write(write), Some(bus)) => operands_for(&write.value, operands)
                .or_else(|cause| mistake(&["write", "value"], cause))
                .and_then(|operands| bus.check_write(write, operands)),
            (PortStep::Read(read), Some(bus)) => bus.check_read(read),
            (PortStep::Poll(poll), Some(bus)) => bus.check_poll(poll),
        };
        checked.map_err(|(keys, cause)| BadStep {
            keys,
            ..BadStep::wrong(name, cause)
        })
    }

    fn check_uart(&self, uart: &Uart, operands: Option<Operands>) -> Result<(), Mistake> {
        let port = &uart.port;
        match self.input(port) {
            Ok(StepInput::Wire(Wire { width: 1, .. })) => {}
            Ok(_) => {
                return mistake(
                    &["uart", "port"],
                    format!("a UART needs an input of one bit, and `{port}` is none"),
                );
            }
            Err(cause) => return mistake(&["uart", "port"], cause),
        }
        if !(1..=MAX_BAUD).contains(&uart.baud) {
            mistake(
                &["uart", "baud"],
                format!("`baud` must be from 1 to {MAX_BAUD}"),
            )
        } else if uart.text.is_some() == uart.bytes.is_some() {
            mistake(&["uart"], "`uart` needs either `text` or `bytes`")
        } else if uart.data(Operands::default()).is_empty() {
            mistake(&["uart"], "this `uart` sends nothing")
        } else if uart.bytes == Some(UartBytes::TheByte) && operands.is_none() {
            mistake(&["uart", "bytes"], ONLY_IN_SEND)
        } else {
            Ok(())
        }
    }
}

const ONLY_IN_SEND: &str = "only the steps of `send` have a byte and its display";

/// The operands with which a value is largest. `largest` is `None` in a list that has none.
fn operands_for(value: &Expression, largest: Option<Operands>) -> Result<Operands, String> {
    let none_needed = value.is_constant().then(Operands::default);
    largest.or(none_needed).ok_or_else(|| ONLY_IN_SEND.into())
}

fn check_values(
    key: &str,
    values: &PortValues,
    largest: Option<Operands>,
    width_of: impl Fn(&str) -> Result<u32, String>,
) -> Result<(), Mistake> {
    if values.is_empty() {
        return mistake(
            &[key],
            format!("`{key}` needs a port and its value, as in `{{start: 1}}`"),
        );
    }
    let check = |port: &str, value: &Expression| {
        let width = width_of(port)?;
        match value.value(operands_for(value, largest)?) {
            Some(most) if u64::BITS - most.leading_zeros() <= width => Ok(()),
            _ if width == 1 => Err(format!("`{value}` does not fit the one bit of `{port}`")),
            _ => Err(format!(
                "`{value}` does not fit the {width} bits of `{port}`"
            )),
        }
    };
    for (port, value) in values {
        check(port, value).or_else(|cause| mistake(&[key, port], cause))?;
    }
    Ok(())
}
