//! Polls a test's tasks, in the order in which they were woken.
//!
//! A task is woken at most edges of a test, so the cost of a wake-up matters. The executors of
//! `futures` pay for a queue that other threads can use, and all of these tasks are on one thread.

use std::cell::RefCell;
use std::pin::Pin;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::task::{Context, Wake, Waker};

const NOT_WOKEN: u64 = u64::MAX;

/// Whether a task has been woken or cancelled. Its fields are atomic only because a `Waker` must be
/// `Sync`.
pub struct TaskState {
    /// The number of the wake-up that the task has yet to answer, or [`NOT_WOKEN`].
    woken_at: AtomicU64,
    /// The number of wake-ups of all the test's tasks so far.
    wake_ups: Arc<AtomicU64>,
    is_cancelled: AtomicBool,
}

impl TaskState {
    fn new(wake_ups: &Arc<AtomicU64>) -> Arc<Self> {
        Arc::new(Self {
            woken_at: AtomicU64::new(NOT_WOKEN),
            wake_ups: wake_ups.clone(),
            is_cancelled: AtomicBool::new(false),
        })
    }

    /// Says whether the task has been woken since this was last asked.
    pub fn take_wake_up(&self) -> bool {
        let is_woken = self.woken_at.load(Relaxed) != NOT_WOKEN;
        if is_woken {
            self.woken_at.store(NOT_WOKEN, Relaxed);
        }
        is_woken
    }

    /// Has the task dropped at its next turn, in place of being polled.
    pub fn cancel(self: Arc<Self>) {
        self.is_cancelled.store(true, Relaxed);
        self.wake();
    }
}

impl Wake for TaskState {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if self.woken_at.load(Relaxed) == NOT_WOKEN {
            let number = self.wake_ups.load(Relaxed);
            self.wake_ups.store(number + 1, Relaxed);
            self.woken_at.store(number, Relaxed);
        }
    }
}

struct SpawnedTask {
    /// `None` once the task has ended.
    future: Option<Pin<Box<dyn Future<Output = ()>>>>,
    state: Arc<TaskState>,
    waker: Waker,
}

impl SpawnedTask {
    /// A task that ends is dropped at once, so that the next one finds its borrows released.
    fn poll(&mut self) {
        self.state.take_wake_up();
        let mut context = Context::from_waker(&self.waker);
        let is_cancelled = self.state.is_cancelled.load(Relaxed);
        self.future
            .take_if(|future| is_cancelled || future.as_mut().poll(&mut context).is_ready());
    }
}

/// Owns the tasks, and drops those that are left when it is dropped.
#[derive(Default)]
pub struct Executor {
    tasks: Vec<SpawnedTask>,
    /// The tasks that were spawned since the last round began.
    new_tasks: Rc<RefCell<Vec<SpawnedTask>>>,
    wake_ups: Arc<AtomicU64>,
    /// The tasks of the present round: the number of each one's wake-up, and its place in `tasks`.
    round: Vec<(u64, usize)>,
}

impl Executor {
    pub fn spawner(&self) -> Spawner {
        Spawner {
            new_tasks: Rc::downgrade(&self.new_tasks),
            wake_ups: self.wake_ups.clone(),
        }
    }

    /// The state for a future that the caller polls itself, because it borrows. It starts as woken.
    pub fn state_for_own_future(&self) -> Arc<TaskState> {
        let state = TaskState::new(&self.wake_ups);
        state.wake_by_ref();
        state
    }

    /// Polls tasks until all of them are waiting.
    pub fn run_until_stalled(&mut self) {
        while self.begin_round() {
            for &(_, at) in &self.round {
                self.tasks[at].poll();
            }
            self.tasks.retain(|task| task.future.is_some());
        }
    }

    /// Lists the tasks that are woken, and then the new ones. Says whether there are any.
    fn begin_round(&mut self) -> bool {
        if !self.new_tasks.borrow().is_empty() {
            for task in self.new_tasks.take() {
                task.state.wake_by_ref();
                self.tasks.push(task);
            }
        }
        self.round.clear();
        for (at, task) in self.tasks.iter().enumerate() {
            match task.state.woken_at.load(Relaxed) {
                NOT_WOKEN => {}
                number => self.round.push((number, at)),
            }
        }
        self.round.sort_unstable();
        !self.round.is_empty()
    }
}

/// Adds tasks to an [`Executor`]. Tasks hold one, so it does not keep them alive.
#[derive(Clone)]
pub struct Spawner {
    new_tasks: Weak<RefCell<Vec<SpawnedTask>>>,
    wake_ups: Arc<AtomicU64>,
}

impl Spawner {
    pub fn spawn(&self, future: impl Future<Output = ()> + 'static) -> Arc<TaskState> {
        let new_tasks = self
            .new_tasks
            .upgrade()
            .expect("tasks are spawned only while their test runs");
        let state = TaskState::new(&self.wake_ups);
        new_tasks.borrow_mut().push(SpawnedTask {
            future: Some(Box::pin(future)),
            state: state.clone(),
            waker: state.clone().into(),
        });
        state
    }
}

#[cfg(test)]
mod tests {
    use futures_channel::oneshot;

    use super::*;

    #[test]
    fn tasks_run_in_the_order_of_their_wake_ups_unless_they_are_cancelled() {
        let (mut executor, order) = (Executor::default(), Rc::new(RefCell::new(Vec::new())));
        let [first, second, third] = [1, 2, 3].map(|number| {
            let (order, (sender, receiver)) = (order.clone(), oneshot::channel::<()>());
            let state = executor.spawner().spawn(async move {
                let _ = receiver.await;
                order.borrow_mut().push(number);
            });
            (sender, state)
        });
        executor.run_until_stalled();
        assert!(order.borrow().is_empty());

        let late = order.clone();
        executor
            .spawner()
            .spawn(async move { late.borrow_mut().push(4) });
        drop((third.0, second.0, first.0));
        second.1.cancel();
        executor.run_until_stalled();
        assert_eq!(*order.borrow(), [3, 1, 4]);
        assert!(executor.tasks.is_empty());
    }

    #[test]
    fn a_cancelled_task_is_dropped_before_its_replacement_runs() {
        let (mut executor, held) = (Executor::default(), Rc::new(()));
        let seen = Rc::downgrade(&held);
        let old = executor.spawner().spawn(async move {
            std::future::pending::<()>().await;
            drop(held);
        });
        executor.run_until_stalled();

        let (sender, mut holders) = oneshot::channel();
        old.cancel();
        executor
            .spawner()
            .spawn(async move { sender.send(seen.strong_count()).unwrap() });
        executor.run_until_stalled();
        assert_eq!(holders.try_recv(), Ok(Some(0)));
    }
}
