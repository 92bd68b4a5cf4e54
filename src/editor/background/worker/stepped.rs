//! Workers with no threads, which move only when a test lets them, so that a run can be repeated exactly.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};

use eframe::egui::{Context, Id};

use super::{Message, Order, carry_out};

/// What a worker does between two frames.
#[derive(Clone, Copy)]
pub enum Pace {
    Wait,
    /// Hands in one more result, or says that it has finished. So a quick answer shows before the thorough one.
    Step,
    Finish,
    /// Ends its jobs unanswered, as Cancel does.
    GiveUp,
}

type Turn = Box<dyn FnMut(Pace, &Context) + Send>;

struct SteppedWorker {
    /// The file that made the worker, and the type of its results.
    name: String,
    work: Turn,
}

/// All the workers of one window.
#[derive(Clone, Default)]
pub struct SteppedWorkers(Arc<Mutex<Vec<SteppedWorker>>>);

fn id() -> Id {
    Id::unique("workers")
}

impl SteppedWorkers {
    /// Takes on every worker that is made for `context` from now on.
    pub fn attach(&self, context: &Context) {
        context.data_mut(|data| data.insert_temp(id(), self.clone()));
    }

    pub(super) fn of(context: &Context) -> Option<Self> {
        context.data(|data| data.get_temp(id()))
    }

    #[track_caller]
    pub(super) fn register<K: Clone + Send + 'static, T: Send + 'static>(
        &self,
        inbox: Receiver<Order<K, T>>,
        outbox: Sender<Message<K, T>>,
    ) {
        let (hold, held) = channel();
        let work = move |pace, context: &Context| {
            let next = || {
                held.try_recv().ok().or_else(|| {
                    let order = inbox
                        .try_iter()
                        .find(|order| !order.control.is_cancelled())?;
                    if matches!(pace, Pace::GiveUp) {
                        return Some(Message::Finished(order.ticket));
                    }
                    carry_out(order, &hold, context);
                    held.try_recv().ok()
                })
            };
            let most = match pace {
                Pace::Wait => 0,
                Pace::Step => 1,
                Pace::Finish | Pace::GiveUp => usize::MAX,
            };
            std::iter::from_fn(next)
                .take(most)
                .for_each(|news| drop(outbox.send(news)));
        };
        let name = format!(
            "{} {}",
            std::panic::Location::caller().file(),
            std::any::type_name::<T>()
        );
        self.0.lock().unwrap().push(SteppedWorker {
            name,
            work: Box::new(work),
        });
    }

    /// Gives each worker a turn on this thread, at the pace that is chosen for its name.
    pub fn work(&self, context: &Context, mut pace: impl FnMut(&str) -> Pace) {
        for SteppedWorker { name, work } in self.0.lock().unwrap().iter_mut() {
            work(pace(name), context);
        }
    }
}
