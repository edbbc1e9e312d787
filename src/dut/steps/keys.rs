//! A step as it stands in a file: a map with one key that says what it does.

/// Declares `StepKeys`, which has the given keys and then those of a
/// [`PortStep`](super::port_step::PortStep), and has `$step` read and written through it.
///
/// The caller implements `TryFrom<StepKeys>` for `$step`, and `From<$step>` for `StepKeys`.
macro_rules! step_keys {
    ($step:ty; $($key:ident: $type:ty),*; options: $($option:ident: $option_type:ty),*) => {
        $crate::dut::steps::keys::step_keys! {
            @declare $step;
            $($key: $type,)*
            set: $crate::dut::steps::port_step::PortValues,
            until: $crate::dut::steps::port_step::PortValues,
            clocks: u32,
            uart: $crate::dut::steps::port_step::Uart,
            write: $crate::dut::steps::port_step::Write,
            read: $crate::dut::steps::port_step::Read,
            poll: $crate::dut::steps::port_step::Poll,
            repeat: $crate::dut::steps::list::Repeat<$step>;
            $($option: $option_type),*
        }
    };
    (@declare $step:ty; $($key:ident: $type:ty),*; $($option:ident: $option_type:ty),*) => {
        #[derive(Default, serde::Serialize, serde::Deserialize)]
        struct StepKeys {
            $(#[serde(skip_serializing_if = "Option::is_none")] $key: Option<$type>,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] $option: Option<$option_type>,)*
        }

        impl StepKeys {
            fn first_given(&self) -> Option<&'static str> {
                let keys = [
                    $(self.$key.as_ref().map(|_| stringify!($key)),)*
                    $(self.$option.as_ref().map(|_| stringify!($option)),)*
                ];
                keys.into_iter().flatten().next()
            }

            /// The error for a step that does nothing.
            fn no_action() -> String {
                format!("a step needs one of {}, with a value", [$(stringify!($key)),*].join(", "))
            }

            /// Fails if a key is left, now that those of `action` have been taken.
            fn require_no_more(&self, action: &str) -> Result<(), String> {
                match self.first_given() {
                    Some(extra) => Err(format!(
                        "`{extra}` does not go with `{action}`; start a new step with `- `"
                    )),
                    None => Ok(()),
                }
            }

            fn take_port_step(&mut self) -> Option<PortStep> {
                (self.set.take().map(PortStep::Set))
                    .or_else(|| self.until.take().map(PortStep::Until))
                    .or_else(|| self.clocks.take().map(PortStep::Clocks))
                    .or_else(|| self.uart.take().map(PortStep::Uart))
                    .or_else(|| self.write.take().map(PortStep::Write))
                    .or_else(|| self.read.take().map(PortStep::Read))
                    .or_else(|| self.poll.take().map(PortStep::Poll))
            }

            fn put_port_step(&mut self, step: PortStep) {
                match step {
                    PortStep::Set(values) => self.set = Some(values),
                    PortStep::Until(values) => self.until = Some(values),
                    PortStep::Clocks(count) => self.clocks = Some(count),
                    PortStep::Uart(uart) => self.uart = Some(uart),
                    PortStep::Write(write) => self.write = Some(write),
                    PortStep::Read(read) => self.read = Some(read),
                    PortStep::Poll(poll) => self.poll = Some(poll),
                }
            }
        }

        impl serde::Serialize for $step {
            fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                StepKeys::from(self.clone()).serialize(out)
            }
        }

        impl<'de> serde::Deserialize<'de> for $step {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                let keys = StepKeys::deserialize(from)?;
                keys.try_into().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use step_keys;
