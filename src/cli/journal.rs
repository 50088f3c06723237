//! Keeps a journal of any [`Format`] in a file. Nothing is ever taken out of it but a line of ours
//! that was cut short, and if another program deletes or replaces it, what it held is put back.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::failure::{Failure, failed};
use super::lock::Lock;
use crate::engine::journal::Format;

/// A power cut loses at most this much work. A killed process loses none.
const SYNC_EVERY: Duration = Duration::from_secs(10);
/// Restoring reads the whole file, which is too slow to do for each record if it keeps changing.
const RESTORE_EVERY: Duration = Duration::from_secs(1);

/// A journal that this process alone may add to.
pub struct Journal {
    log: Log,
    format: &'static Format,
    is_ours: Box<dyn Fn(&Found) -> bool + Send>,
    /// Where the records were meant to go, if something else has taken that place.
    displaced_from: Option<PathBuf>,
    next_sync: Instant,
    next_restore: Instant,
    _lock: Lock,
}

impl Journal {
    /// Adds `lines` at once. `is_ours` says whether a file that turns up in its place may be added to.
    pub fn open(
        found: Found,
        lock: Lock,
        lines: &str,
        is_ours: impl Fn(&Found) -> bool + Send + 'static,
    ) -> Result<Self, Failure> {
        Ok(Self {
            format: found.format,
            log: found.open_with(lines)?,
            is_ours: Box::new(is_ours),
            displaced_from: None,
            next_sync: Instant::now() + SYNC_EVERY,
            next_restore: Instant::now(),
            _lock: lock,
        })
    }

    pub fn append(&mut self, line: &str) -> Result<(), Failure> {
        if self.log.is_in_place() {
            self.log.write(line).map_err(|error| self.stopped(&error))?;
        }
        self.log.text += line;
        // Only now does a copy of the same length show itself.
        if !self.log.is_in_place() && Instant::now() >= self.next_restore {
            self.restore()?;
        }
        if Instant::now() >= self.next_sync {
            self.sync()?;
        }
        Ok(())
    }

    pub fn sync(&mut self) -> Result<(), Failure> {
        self.next_sync = Instant::now() + SYNC_EVERY;
        match self.log.file.sync_data() {
            Err(error) if !is_unsupported(&error) => Err(self.stopped(&error)),
            _ => Ok(()),
        }
    }

    /// Succeeds only if the file, read again by its name, holds every record.
    pub fn close(mut self) -> Result<(), Failure> {
        if !fs::read(&self.log.path).is_ok_and(|bytes| bytes == self.log.text.as_bytes()) {
            self.restore()?;
            self.sync()?;
        }
        self.displaced_from.map_or(Ok(()), |path| {
            let refuge = self.log.path.display();
            let reason = format!("another file has taken its place, so the runs are in {refuge}");
            Err(failed(&path, reason))
        })
    }

    fn restore(&mut self) -> Result<(), Failure> {
        let found = match Found::at(self.log.path.clone(), self.format) {
            Ok(found) if (self.is_ours)(&found) => found,
            _ => {
                let wanted = self.displaced_from.get_or_insert(self.log.path.clone());
                Found::at(unused_name(wanted), self.format)?
            }
        };
        let present: HashSet<&str> = found.text.lines().collect();
        let held = self.format.body(&self.log.text)?.lines();
        let lost = held.filter(|line| !present.contains(line));
        let lost: String = lost.flat_map(|line| [line, "\n"]).collect();
        let log = found.open_with(&lost)?;
        if !lost.is_empty() {
            let (old, new) = (self.log.path.display(), log.path.display());
            say!(
                "warning: another program changed or deleted {old}, so what was lost is added to {new}"
            );
        }
        (self.log, self.next_restore) = (log, Instant::now() + RESTORE_EVERY);
        Ok(())
    }

    fn stopped(&self, error: &io::Error) -> Failure {
        let advice = "What is finished is kept, and the same command goes on from it";
        let reason = format!("it cannot be written: {error}. {advice}");
        failed(&self.log.path, reason)
    }
}

/// What is at a path, before anything is written there.
pub struct Found {
    pub path: PathBuf,
    /// Without a torn last line.
    pub text: String,
    /// In bytes, with that line and without it.
    lengths: [u64; 2],
    format: &'static Format,
}

impl Found {
    pub fn at(path: PathBuf, format: &'static Format) -> Result<Self, Failure> {
        let mut bytes = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.map_err(|error| failed(&path, error))?,
        };
        let length = bytes.len();
        if format.is_torn(&String::from_utf8_lossy(&bytes)) {
            let last_break = bytes.iter().rposition(|&byte| byte == b'\n');
            bytes.truncate(last_break.map_or(0, |end| end + 1));
        }
        let lengths = [length as u64, bytes.len() as u64];
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into());
        Ok(Self {
            path,
            text,
            lengths,
            format,
        })
    }

    /// Makes it a whole file that ends with `lines`.
    fn open_with(self, lines: &str) -> Result<Log, Failure> {
        let Self { path, text, .. } = self;
        let added = match text.chars().last() {
            None => self.format.header(),
            Some('\n') => String::new(),
            Some(_) => "\n".into(),
        };
        let (added, [found, length]) = (added + lines, self.lengths);
        let open = || {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            let file = File::options().append(true).create(true).open(&path)?;
            let mut log = Log {
                path: path.clone(),
                file,
                text: text + &added,
                length,
            };
            if found > length {
                log.cut()?;
            }
            log.write(&added).map(|()| log)
        };
        open().map_err(|error: io::Error| failed(&path, format!("it cannot be written: {error}")))
    }
}

/// The open file.
struct Log {
    path: PathBuf,
    file: File,
    /// All that it should hold.
    text: String,
    /// Where its last whole line ends.
    length: u64,
}

impl Log {
    fn is_in_place(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|found| found.len() == self.length)
    }

    fn write(&mut self, lines: &str) -> io::Result<()> {
        let written = self.file.write_all(lines.as_bytes());
        // If cutting fails too, the next start does it.
        written.inspect_err(|_| drop(self.cut()))?;
        self.length += lines.len() as u64;
        Ok(())
    }

    fn cut(&self) -> io::Result<()> {
        // Windows does not let a handle that appends shorten its file.
        let file = File::options().write(true).open(&self.path)?;
        file.set_len(self.length)
    }
}

/// Shares that cannot sync say so in several ways. macOS's two have no [`ErrorKind`].
fn is_unsupported(error: &io::Error) -> bool {
    let is_code = |code| cfg!(unix) && [libc::ENOTSUP, libc::ENOTTY].contains(&code);
    matches!(
        error.kind(),
        ErrorKind::Unsupported | ErrorKind::InvalidInput
    ) || error.raw_os_error().is_some_and(is_code)
}

fn unused_name(path: &Path) -> PathBuf {
    let name = path.file_name().unwrap_or_default().display();
    let mut names = (1..).map(|k| path.with_file_name(format!("rescued-{k}-{name}")));
    let unused = names.find(|path| path.symlink_metadata().is_err());
    unused.expect("the names never end")
}
