//! The one future that all waiting comes down to.

use std::pin::Pin;
use std::task::{Context, Poll};

use super::kernel::{Event, Shared};

/// Waits from its first poll on, and stops waiting when it is dropped.
pub struct Trigger<'a> {
    kernel: &'a Shared,
    event: Event,
    slot: Option<usize>,
}

impl<'a> Trigger<'a> {
    pub fn new(kernel: &'a Shared, event: Event) -> Self {
        Self {
            kernel,
            event,
            slot: None,
        }
    }
}

impl Future for Trigger<'_> {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        let mut kernel = self.kernel.borrow_mut();
        match self.slot {
            None => self.slot = Some(kernel.wait(self.event.clone(), context.waker().clone())),
            Some(slot) => match &mut kernel.waiters[slot].waker {
                Some(waker) => waker.clone_from(context.waker()),
                None => return Poll::Ready(()),
            },
        }
        if let Some(names) = &mut kernel.wait_names {
            names.insert(self.event.to_string());
        }
        Poll::Pending
    }
}

impl Drop for Trigger<'_> {
    fn drop(&mut self) {
        self.slot
            .map(|slot| self.kernel.borrow_mut().waiters.remove(slot));
    }
}

/// Waits for something that is not an event of the simulation, and gives it a name for time-outs.
pub async fn named<T>(kernel: &Shared, what: &str, future: impl Future<Output = T>) -> T {
    let mut future = std::pin::pin!(future);
    std::future::poll_fn(|context| {
        let poll = future.as_mut().poll(context);
        if let (Poll::Pending, Some(names)) = (&poll, &mut kernel.borrow_mut().wait_names) {
            names.insert(what.to_owned());
        }
        poll
    })
    .await
}

/// Polls a future once more, and gives its result or else what it is waiting for.
pub fn list_waits<F: Future>(
    kernel: &Shared,
    future: Pin<&mut F>,
    context: &mut Context<'_>,
) -> Result<F::Output, String> {
    let outer = kernel.borrow_mut().wait_names.replace(Default::default());
    let poll = future.poll(context);
    let names = std::mem::replace(&mut kernel.borrow_mut().wait_names, outer).unwrap_or_default();
    match poll {
        Poll::Ready(value) => Ok(value),
        Poll::Pending if names.is_empty() => {
            Err("something that is not part of the simulation".into())
        }
        Poll::Pending => Err(Vec::from_iter(names).join(", or ")),
    }
}
