//! The running design, as a test sees it.

use std::fmt;
use std::pin::pin;
use std::rc::Rc;
use std::task::Poll;

use futures_channel::oneshot;
use futures_util::future::{self, FutureExt};

use super::executor::Spawner;
use super::failure::{Failure, Result};
use super::kernel::{Event, Shared};
use super::signal::Signal;
use super::task::{Either, Task, select};
use super::trigger::{Trigger, list_waits};
use crate::base::nearest;
use crate::base::units::{Frequency, Time};
use crate::hdl::port::{Port, find_port};
use crate::sim::signal::Flag;

/// One instance of a design in its simulation. Clones refer to the same one.
#[derive(Clone)]
pub struct Dut {
    pub(super) kernel: Shared,
    pub(super) ports: Rc<[Port]>,
    pub(super) spawner: Spawner,
}

impl fmt::Debug for Dut {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Dut")
            .field("now", &self.now())
            .finish_non_exhaustive()
    }
}

impl Dut {
    /// A port by its name, or a signal inside the design by its path, such as `u_fifo.count`.
    pub fn signal(&self, name: &str) -> Result<Signal> {
        let mut kernel = self.kernel.borrow_mut();
        let Some(raw) = kernel.sim.find(name) else {
            let names = kernel.sim.names();
            return Err(Failure::new(nearest::unknown("signal", name, names)));
        };
        // VHDL's names may be in any letter case, so the signals are compared.
        let is_input = find_port(&self.ports, name)
            .is_some_and(|port| port.is_input() && kernel.sim.find(&port.name) == Some(raw));
        let flags = [Flag::Unknown, Flag::Undefined, Flag::Runt]
            .map(|flag| kernel.sim.find_flags(name, flag));
        Ok(Signal {
            kernel: self.kernel.clone(),
            name: name.into(),
            raw,
            flags,
            is_input,
        })
    }

    /// Runs a clock on an input, in place of any that it had. It is low now, and rises after half
    /// a period. Its edges cost little while no task waits for them.
    #[track_caller]
    pub fn clock(&self, signal: &Signal, frequency: Frequency) {
        signal.require_one_bit();
        signal.set(0);
        self.set_clock(signal, Some(frequency));
    }

    /// Stops a signal's clock at the level that it has.
    pub fn stop_clock(&self, signal: &Signal) {
        self.set_clock(signal, None);
    }

    fn set_clock(&self, signal: &Signal, frequency: Option<Frequency>) {
        let kernel = &mut *self.kernel.borrow_mut();
        kernel
            .recording
            .set_clock(&mut *kernel.sim, signal.raw, frequency);
    }

    /// The simulated time.
    pub fn now(&self) -> Time {
        self.kernel.borrow().sim.now()
    }

    /// Waits for that long.
    pub async fn timer(&self, length: Time) {
        Trigger::new(&self.kernel, Event::Timer(self.now() + length)).await;
    }

    /// Waits until all writes have taken effect, and nothing more happens at this instant.
    pub async fn settle(&self) {
        Trigger::new(&self.kernel, Event::Settled).await;
    }

    /// Waits for `future`, or fails after `limit` and says what that was waiting for.
    pub async fn within<T>(&self, limit: Time, future: impl Future<Output = T>) -> Result<T> {
        let mut future = pin!(future);
        if let Either::First(value) = select(&mut future, self.timer(limit)).await {
            return Ok(value);
        }
        let last = future::poll_fn(|context| {
            Poll::Ready(list_waits(&self.kernel, future.as_mut(), context))
        });
        last.await
            .map_err(|what| Failure::new(format!("waited {limit} for {what}")))
    }

    /// Starts a task beside this one. If it fails, so does the test, whether or not it is awaited.
    pub fn spawn<T: 'static>(&self, task: impl Future<Output = Result<T>> + 'static) -> Task<T> {
        let (kernel, (sender, result)) = (self.kernel.clone(), oneshot::channel());
        let state = self.spawner.spawn(task.map(move |outcome| match outcome {
            Ok(value) => drop(sender.send(value)),
            Err(failure) => drop(kernel.borrow_mut().failure.get_or_insert(failure)),
        }));
        Task {
            kernel: self.kernel.clone(),
            result,
            state,
        }
    }
}
