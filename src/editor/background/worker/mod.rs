//! A background thread on which the newest request wins.

#[cfg(test)]
pub mod stepped;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use eframe::egui::{Context, Id};

use super::task::{BackgroundTask, Interim};
use crate::Control;

/// How often the window is redrawn during long work, to move the progress bar.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// A result, or the text of a panic, with the key of the request that it answers.
pub struct Reply<K, T> {
    pub key: K,
    pub result: Result<T, String>,
}

/// A [`BackgroundTask`] with its type erased, so that one worker can take several kinds with one type of answer.
type Job<T> = Box<dyn FnOnce(&Control, Interim<T>) -> T + Send>;

struct Order<K, T> {
    ticket: u64,
    key: K,
    control: Control,
    job: Job<T>,
    pending: PendingOrders,
}

/// Each of a window's orders holds a clone until it is done or dropped.
#[derive(Clone, Default)]
struct PendingOrders(Arc<()>);

impl PendingOrders {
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
    Arc::strong_count(&PendingOrders::of(context).0) == 2
}

enum Message<K, T> {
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
    news: Receiver<Message<K, T>>,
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

    /// Cancels the job in hand, drops those that wait, and runs `task`.
    pub fn request(&mut self, key: K, task: impl BackgroundTask<Answer = T>) {
        self.stop();
        self.ticket += 1;
        (self.asked, self.asked_at) = (Some(key.clone()), self.context.time());
        let (control, pending) = (Control::default(), PendingOrders::of(&self.context));
        match self.orders.send(Order {
            ticket: self.ticket,
            key,
            control: control.clone(),
            job: Box::new(|control, interim| task.run(control, interim)),
            pending,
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
                Message::Reply(ticket, reply) if ticket > self.forgotten => {
                    self.reply = Some(reply)
                }
                Message::Finished(ticket) if ticket == self.ticket => self.running = None,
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
    outbox: Sender<Message<K, T>>,
    context: Context,
) {
    #[cfg(test)]
    if let Some(workers) = stepped::SteppedWorkers::of(&context) {
        return workers.register(inbox, outbox);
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

fn carry_out<K: Clone, T>(order: Order<K, T>, outbox: &Sender<Message<K, T>>, context: &Context) {
    let Order {
        ticket,
        key,
        control,
        job,
        pending: _pending,
    } = order;
    let post = |news| {
        if outbox.send(news).is_ok() {
            context.request_repaint();
        }
    };
    let reply = |result| {
        post(Message::Reply(
            ticket,
            Reply {
                key: key.clone(),
                result,
            },
        ))
    };
    // A cancelled job's answer may be cut short.
    let deliver = |answer| {
        if !control.is_cancelled() {
            reply(Ok(answer));
        }
    };
    if let Err(panic) = catch_unwind(AssertUnwindSafe(|| deliver(job(&control, &deliver)))) {
        reply(Err(format!("internal error: {}", panic_text(&*panic))));
    }
    post(Message::Finished(ticket));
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

    /// A task whose steps a test dictates.
    struct Scripted<T>(Job<T>);

    impl<T: Send + 'static> BackgroundTask for Scripted<T> {
        type Answer = T;

        fn run(self, control: &Control, interim: Interim<T>) -> T {
            self.0(control, interim)
        }
    }

    fn script<T>(job: impl FnOnce(&Control, Interim<T>) -> T + Send + 'static) -> Scripted<T> {
        Scripted(Box::new(job))
    }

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
        worker.request(
            0,
            script(move |control, _| {
                first.send((0, control.is_cancelled())).unwrap();
                gate.recv().unwrap();
                first.send((0, control.is_cancelled())).unwrap();
                0
            }),
        );
        assert_eq!(logged.recv(), Ok((0, false)));
        for key in 1..=5 {
            let log = log.clone();
            worker.request(
                key,
                script(move |control, _| {
                    log.send((key, control.is_cancelled())).unwrap();
                    key * 10
                }),
            );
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
        worker.request(
            1,
            script(move |_, interim| {
                interim("quick");
                gate.recv().unwrap();
                "thorough"
            }),
        );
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
        worker.request(1, script(|_, _| panic!("out of cheese")));
        assert_eq!(
            finish(&mut worker),
            (1, Err("internal error: out of cheese".into()))
        );
        worker.request(2, script(|_, _| 4));
        assert_eq!(finish(&mut worker), (2, Ok(4)));
    }
}
