//! One run of the user's program, with no shell. Nothing that it starts outlives it, or us.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::guard::Guard;
use super::reply::outputs_in;
use crate::journal::Evaluation;

/// Of standard output: room for an objective and thousands of constraints.
const OUTPUT_KEPT: usize = 1 << 18;
const STDERR_KEPT: usize = 2000;
/// How long to wait for the end of a stream, which a daemon that the program started may hold open.
const LAST_WORDS: Duration = Duration::from_secs(2);

pub struct Call {
    values: Vec<f64>,
    child: Child,
    guard: Guard,
    started: Instant,
    stdout: Tail,
    stderr: Tail,
}

impl Call {
    pub fn start(words: &[String], input: String, values: Vec<f64>) -> io::Result<Self> {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]);
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let (mut child, guard) = Guard::spawn(&mut command)?;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
            unreachable!("all three are piped");
        };
        // A program need not read its input.
        thread::Builder::new().spawn(move || stdin.write_all(input.as_bytes()).ok())?;
        Ok(Self {
            values,
            child,
            guard,
            started: Instant::now(),
            stdout: Tail::of(stdout, OUTPUT_KEPT)?,
            stderr: Tail::of(stderr, STDERR_KEPT)?,
        })
    }

    pub fn age(&self) -> Duration {
        self.started.elapsed()
    }

    /// Its result, once it has ended or has been ended for taking longer than `timeout`.
    pub fn poll(&mut self, timeout: Option<Duration>) -> io::Result<Option<Evaluation>> {
        let (status, seconds) = (self.child.try_wait()?, self.age().as_secs_f64());
        let overrun = timeout.filter(|&timeout| self.age() >= timeout);
        let ending = match (status, overrun) {
            (Some(status), _) => check(status),
            (None, Some(timeout)) => Err(format!("it timed out after {} s", timeout.as_secs_f64())),
            (None, None) => return Ok(None),
        };
        self.guard.end(&mut self.child);
        let outputs = ending.and_then(|()| outputs_in(&self.stdout.text()));
        Ok(Some(Evaluation {
            values: std::mem::take(&mut self.values),
            seconds,
            failure: outputs.as_ref().err().cloned().unwrap_or_default(),
            outputs: outputs.unwrap_or_default(),
            stderr: self.stderr.text().trim_end().into(),
        }))
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        self.guard.end(&mut self.child);
    }
}

fn check(status: ExitStatus) -> Result<(), String> {
    match status.code() {
        Some(0) => Ok(()),
        Some(code) => Err(format!("it ended with status {code}")),
        None => Err(format!("it was ended by {status}")),
    }
}

/// The end of a stream, which is read as it comes so that its writer never waits.
struct Tail {
    bytes: Arc<Mutex<Vec<u8>>>,
    reader: JoinHandle<()>,
    kept: usize,
}

impl Tail {
    fn of(mut stream: impl Read + Send + 'static, kept: usize) -> io::Result<Self> {
        let bytes = Arc::new(Mutex::new(Vec::new()));
        let shared = Arc::clone(&bytes);
        let reader = thread::Builder::new().spawn(move || {
            let mut chunk = [0; 8192];
            while let Ok(length @ 1..) = stream.read(&mut chunk) {
                let mut bytes = locked(&shared);
                bytes.extend_from_slice(&chunk[..length]);
                if let Some(excess) = bytes.len().checked_sub(2 * kept) {
                    bytes.drain(..excess + kept);
                }
            }
        })?;
        Ok(Self {
            bytes,
            reader,
            kept,
        })
    }

    fn text(&self) -> String {
        let deadline = Instant::now() + LAST_WORDS;
        while !self.reader.is_finished() && Instant::now() < deadline {
            thread::sleep(Duration::from_micros(100));
        }
        let bytes = locked(&self.bytes);
        String::from_utf8_lossy(&bytes[bytes.len().saturating_sub(self.kept)..]).into()
    }
}

fn locked(bytes: &Mutex<Vec<u8>>) -> MutexGuard<'_, Vec<u8>> {
    bytes.lock().unwrap_or_else(PoisonError::into_inner)
}
