//! Long work done in slices, so that whoever waits for it can show progress and stop it.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use super::Stop;

/// A slice, in instructions on single numbers: a few milliseconds.
const SLICE: usize = 4_000_000;

pub struct Job {
    work: Pin<Box<dyn Future<Output = Stop>>>,
    stop: Option<Stop>,
}

impl Job {
    pub fn new(work: impl Future<Output = Stop> + 'static) -> Self {
        let (work, stop) = (Box::pin(work), None);
        Self { work, stop }
    }

    /// Does one slice. Returns whether more is to be done.
    pub fn advance(&mut self) -> bool {
        let context = &mut Context::from_waker(Waker::noop());
        if self.stop.is_none()
            && let Poll::Ready(stop) = self.work.as_mut().poll(context)
        {
            self.stop = Some(stop);
        }
        self.stop.is_none()
    }

    /// Why the work ended, or would have if it went no further.
    pub fn stop(&self) -> Stop {
        self.stop.unwrap_or(Stop::Stopped)
    }
}

/// The budget has run out.
pub struct Spent;

/// Counts the work of a job, and ends each slice.
#[derive(Default)]
pub struct Pace(usize);

impl Pace {
    pub async fn spend(&mut self, work: usize) {
        self.0 = self.0.saturating_add(work);
        poll_fn(|_| {
            if self.0 < SLICE {
                return Poll::Ready(());
            }
            self.0 = 0;
            Poll::Pending
        })
        .await;
    }
}
