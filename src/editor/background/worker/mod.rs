//! A background thread on which the newest request wins.

#[cfg(test)]
pub mod crew;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use eframe::egui::{Context, Id};

use crate::Control;

/// How often the window is redrawn during long work, to move the progress bar.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// What a job has to work with: a handle for progress and cancellation, and a way to hand in results.
pub struct Link<'a, T> {
    pub control: &'a Control,
    deliver: &'a dyn Fn(T),
}

impl<T> Link<'_, T> {
    /// Hands in a result, which replaces the one before. Once the job is cancelled this does nothing,
    /// as its result may be cut short.
    pub fn send(&self, value: T) {
        if !self.control.is_cancelled() {
            (self.deliver)(value);
        }
    }
}

/// A result, or the text of a panic, with the key of the request that it answers.
pub struct Reply<K, T> {
    pub key: K,
    pub result: Result<T, String>,
}

type Job<T> = Box<dyn FnOnce(&Link<T>) + Send>;

struct Order<K, T> {
    ticket: u64,
    key: K,
    control: Control,
    job: Job<T>,
    tally: Tally,
}

/// Each of a window's orders holds a clone until it is done or dropped.
#[derive(Clone, Default)]
struct Tally(Arc<()>);

impl Tally {
    fn of(context: &Context) -> Self {
        context.data_mut(|data| {
            data.get_temp_mut_or_default::<Self>(Id::unique("orders"))
                .clone()
        })
    }
}

/// Whether none of the window's workers has a job.
pub fn all_idle(context: &Context) -> bool {
    // The window has one, and this is another.
    Arc::strong_count(&Tally::of(context).0) == 2
}

enum News<K, T> {
    Reply(u64, Reply<K, T>),
    Finished(u64),
}

/// Runs one job at a time off the UI thread, and keeps its latest result.
///
/// The key `K` says what a request is about, such as a revision of the document and a setting.
/// Call [`Worker::poll`] in each frame. Dropping the worker cancels its job and ends its thread.
pub struct Worker<K, T> {
    context: Context,
    orders: Sender<Order<K, T>>,
    news: Receiver<News<K, T>>,
    ticket: u64,
    /// Replies to this ticket and older ones are ignored.
    forgotten: u64,
    asked: Option<K>,
    /// The time of the latest request, by the window's clock.
    asked_at: f64,
    running: Option<Control>,
    reply: Option<Reply<K, T>>,
}

impl<K: Clone + PartialEq + Send + 'static, T: Send + 'static> Worker<K, T> {
    #[cfg_attr(test, track_caller)]
    pub fn new(context: &Context) -> Self {
        let (orders, inbox) = channel();
        let (outbox, news) = channel();
        start(inbox, outbox, context.clone());
        Self {
            context: context.clone(),
            orders,
            news,
            ticket: 0,
            forgotten: 0,
            asked: None,
            asked_at: 0.0,
            running: None,
            reply: None,
        }
    }

    /// Cancels the job in hand, drops those that wait, and runs `job`.
    pub fn request(&mut self, key: K, job: impl FnOnce(&Link<T>) + Send + 'static) {
        self.stop();
        self.ticket += 1;
        (self.asked, self.asked_at) = (Some(key.clone()), self.context.time());
        let (control, tally) = (Control::default(), Tally::of(&self.context));
        match self.orders.send(Order {
            ticket: self.ticket,
            key,
            control: control.clone(),
            job: Box::new(job),
            tally,
        }) {
            Ok(()) => self.running = Some(control),
            Err(refused) => {
                self.reply = Some(Reply {
                    key: refused.0.key,
                    result: Err("cannot start a thread".into()),
                });
            }
        }
        self.context.request_repaint_after(PROGRESS_INTERVAL);
    }

    /// Takes in what the thread has sent, and keeps frames coming while there is progress to show.
    pub fn poll(&mut self) {
        self.receive();
        if self.running.is_some() {
            self.context.request_repaint_after(PROGRESS_INTERVAL);
        }
    }

    /// Takes in what the thread has sent, for a job with no progress to show.
    pub fn receive(&mut self) {
        for news in self.news.try_iter() {
            match news {
                News::Reply(ticket, reply) if ticket > self.forgotten => self.reply = Some(reply),
                News::Finished(ticket) if ticket == self.ticket => self.running = None,
                _ => {}
            }
        }
    }

    /// The key of the latest request, also if it is done or was cancelled.
    pub fn asked(&self) -> Option<&K> {
        self.asked.as_ref()
    }

    /// How long the latest request has been without a result, if it still is and the job goes on.
    pub fn waited(&self) -> Option<Duration> {
        let unanswered = self.is_busy() && self.reply().map(|reply| &reply.key) != self.asked();
        unanswered.then(|| Duration::from_secs_f64((self.context.time() - self.asked_at).max(0.0)))
    }

    /// The latest result. It is stale if its key is not the one wanted.
    pub fn reply(&self) -> Option<&Reply<K, T>> {
        self.reply.as_ref()
    }

    /// Cancels the job, and forgets the request and the result.
    pub fn reset(&mut self) {
        self.cancel();
        (self.asked, self.reply) = (None, None);
    }

    /// Hands over the latest result, for one that is acted on once.
    pub fn take(&mut self) -> Option<Reply<K, T>> {
        self.reply.take()
    }
}

impl<K, T> Worker<K, T> {
    /// How far the job is, from 0 to 1, or `None` if there is none.
    pub fn progress(&self) -> Option<f32> {
        self.running.as_ref().map(Control::progress)
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    /// Stops the job. The result in hand stays, and none that is on its way will arrive.
    pub fn cancel(&mut self) {
        self.stop();
        self.forgotten = self.ticket;
    }

    fn stop(&mut self) {
        if let Some(control) = self.running.take() {
            control.cancel();
        }
    }
}

impl<K, T> Drop for Worker<K, T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

#[cfg_attr(test, track_caller)]
fn start<K: Clone + Send + 'static, T: Send + 'static>(
    inbox: Receiver<Order<K, T>>,
    outbox: Sender<News<K, T>>,
    context: Context,
) {
    #[cfg(test)]
    if let Some(crew) = crew::Crew::of(&context) {
        return crew.hire(inbox, outbox);
    }
    // Each request cancels the one before it, so only the newest passes the filter.
    let orders = inbox
        .into_iter()
        .filter(|order| !order.control.is_cancelled());
    let serve = move || orders.for_each(|order| carry_out(order, &outbox, &context));
    // If the thread can't start, the inbox is dropped, and each request reports that.
    let _ = std::thread::Builder::new()
        .name("worker".into())
        .spawn(serve);
}

fn carry_out<K: Clone, T>(order: Order<K, T>, outbox: &Sender<News<K, T>>, context: &Context) {
    let Order {
        ticket,
        key,
        control,
        job,
        tally: _tally,
    } = order;
    let post = |news| {
        if outbox.send(news).is_ok() {
            context.request_repaint();
        }
    };
    let reply = |result| {
        post(News::Reply(
            ticket,
            Reply {
                key: key.clone(),
                result,
            },
        ))
    };
    let link = Link {
        control: &control,
        deliver: &|value| reply(Ok(value)),
    };
    if let Err(panic) = catch_unwind(AssertUnwindSafe(|| job(&link))) {
        reply(Err(format!("internal error: {}", panic_text(&*panic))));
    }
    post(News::Finished(ticket));
}

/// The message that a panic carries.
pub fn panic_text(panic: &(dyn Any + Send)) -> &str {
    let literal = panic.downcast_ref::<&str>().copied();
    literal
        .or(panic.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("no message")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finish<T: Send + 'static>(worker: &mut Worker<u32, T>) -> (u32, Result<T, String>) {
        while worker.is_busy() {
            std::thread::yield_now();
            worker.poll();
        }
        worker
            .take()
            .map(|reply| (reply.key, reply.result))
            .unwrap()
    }

    #[test]
    fn a_new_request_cancels_the_one_in_hand_and_drops_those_that_wait() {
        let mut worker = Worker::new(&Context::default());
        let (log, logged) = channel();
        let (release, gate) = channel();
        let first = log.clone();
        worker.request(0, move |link| {
            first.send((0, link.control.is_cancelled())).unwrap();
            gate.recv().unwrap();
            first.send((0, link.control.is_cancelled())).unwrap();
        });
        assert_eq!(logged.recv(), Ok((0, false)));
        for key in 1..=5 {
            let log = log.clone();
            worker.request(key, move |link| {
                log.send((key, link.control.is_cancelled())).unwrap();
                link.send(key * 10);
            });
        }
        release.send(()).unwrap();
        assert_eq!(finish(&mut worker), (5, Ok(50)));
        assert_eq!(
            logged.try_iter().collect::<Vec<_>>(),
            [(0, true), (5, false)]
        );
    }

    #[test]
    fn a_quick_result_shows_until_the_thorough_one_replaces_it() {
        let mut worker = Worker::new(&Context::default());
        let (release, gate) = channel();
        worker.request(1, move |link| {
            link.send("quick");
            gate.recv().unwrap();
            link.send("thorough");
        });
        while worker.reply().is_none() {
            std::thread::yield_now();
            worker.poll();
        }
        assert_eq!(worker.reply().unwrap().result, Ok("quick"));
        assert!(worker.is_busy() && !all_idle(&worker.context));
        release.send(()).unwrap();
        assert_eq!(finish(&mut worker), (1, Ok("thorough")));
    }

    #[test]
    fn a_panic_becomes_a_message_and_the_worker_goes_on() {
        let mut worker = Worker::new(&Context::default());
        worker.request(1, |_| panic!("out of cheese"));
        assert_eq!(
            finish(&mut worker),
            (1, Err("internal error: out of cheese".into()))
        );
        worker.request(2, |link| link.send(4));
        assert_eq!(finish(&mut worker), (2, Ok(4)));
    }
}
