//! Progress of a command that takes long: a line now and then, which suits a terminal and a log alike.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::console::warn;

const FIRST: Duration = Duration::from_secs(3);
const THEN: Duration = Duration::from_secs(5);

pub struct Ticker {
    status: Arc<Mutex<String>>,
    /// Dropping it ends the thread.
    _alive: Sender<()>,
}

impl Ticker {
    pub fn start(budget: Duration) -> Self {
        let (status, (alive, ended)) = (Arc::new(Mutex::new(String::from("starting"))), channel());
        let (shown, started) = (status.clone(), Instant::now());
        let tick = move || {
            let mut pause = FIRST;
            while ended.recv_timeout(std::mem::replace(&mut pause, THEN)) == Err(RecvTimeoutError::Timeout) {
                let status = shown.lock().unwrap_or_else(PoisonError::into_inner).clone();
                warn(&format!("[{} s of {} s] {status}", started.elapsed().as_secs(), budget.as_secs()));
            }
        };
        // Without a thread there is no progress to see, and nothing else is lost.
        let _ = std::thread::Builder::new().spawn(tick);
        Self { status, _alive: alive }
    }

    pub fn show(&self, status: String) {
        *self.status.lock().unwrap_or_else(PoisonError::into_inner) = status;
    }
}
