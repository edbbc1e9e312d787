//! Things that run side by side.

use std::fmt;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Poll};

use futures_channel::oneshot;
use futures_util::future::{self, FutureExt};

use super::executor::TaskState;
use super::kernel::Shared;

/// A task that [`Dut::spawn`](super::Dut::spawn) started. Awaiting it gives its result. If it is
/// dropped, the task runs on until the test ends.
pub struct Task<T> {
    pub(super) kernel: Shared,
    pub(super) result: oneshot::Receiver<T>,
    pub(super) state: Arc<TaskState>,
}

impl<T> fmt::Debug for Task<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Task").finish_non_exhaustive()
    }
}

impl<T> Task<T> {
    /// Ends the task where it is waiting.
    pub fn cancel(self) {
        self.state.cancel();
    }
}

impl<T> Future for Task<T> {
    type Output = T;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        // A task that failed sends nothing, and ends the whole test.
        if let Poll::Ready(Ok(value)) = self.result.poll_unpin(context) {
            return Poll::Ready(value);
        }
        if let Some(names) = &mut self.kernel.borrow_mut().wait_names {
            names.insert("the end of a spawned task".into());
        }
        Poll::Pending
    }
}

/// Which of the two futures of [`select`] ended first, with its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Either<A, B> {
    /// The first, also where both ended together.
    First(A),
    /// The second.
    Second(B),
}

/// Waits for both.
pub async fn join<A: Future, B: Future>(first: A, second: B) -> (A::Output, B::Output) {
    future::join(first, second).await
}

/// Waits for one, and drops the other.
pub async fn select<A: Future, B: Future>(first: A, second: B) -> Either<A::Output, B::Output> {
    match future::select(pin!(first), pin!(second)).await {
        future::Either::Left((value, _)) => Either::First(value),
        future::Either::Right((value, _)) => Either::Second(value),
    }
}
