//! The file of run times that stands beside an experiment's runs.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use sysinfo::{CpuRefreshKind, RefreshKind, System};

use super::failure::{Failure, bad};
use super::folder;
use crate::lab::log::{self, StoredRun};
use crate::lab::{Study, times};

/// A time that cannot be written is lost, and a report then says that its run has none.
pub struct TimesFile {
    file: Option<File>,
    machine: String,
}

impl TimesFile {
    pub fn open(folder: &Path, name: &str) -> Self {
        let path = folder.join(format!("{name}{}", times::SUFFIX));
        let open = || {
            let mut file = File::options().append(true).create(true).open(&path).ok()?;
            // A torn last line must not take the next one with it.
            let start = match file.metadata().ok()?.len() {
                0 => times::FORMAT.header(),
                _ => times::FORMAT
                    .body(&fs::read_to_string(&path).ok()?)
                    .map(|_| "\n")
                    .ok()?
                    .into(),
            };
            file.write_all(start.as_bytes()).ok().map(|()| file)
        };
        Self {
            file: open(),
            machine: machine(),
        }
    }

    pub fn append(&self, run: &StoredRun, seconds: f64) {
        if let Some(mut file) = self.file.as_ref() {
            let _ = file.write_all(times::line(run, seconds, &self.machine).as_bytes());
        }
    }
}

/// Its kind and not its name, so that a cluster's equal nodes are one, and the file can be shared.
fn machine() -> String {
    let wanted = RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing());
    let system = System::new_with_specifics(wanted);
    let processor = system.cpus().first().map(|one| one.brand().trim());
    let processor = processor.filter(|brand| !brand.is_empty());
    format!(
        "{}, {}",
        processor.unwrap_or(std::env::consts::ARCH),
        std::env::consts::OS
    )
}

/// Gives the study the times that stand beside any of these runs.
pub fn read(sources: &[PathBuf], study: &mut Study) -> Result<(), Failure> {
    for source in sources {
        for runs in folder::stored_in(source)? {
            let name = runs.file_name().unwrap_or_default().to_string_lossy();
            let Some(stem) = name.strip_suffix(log::SUFFIX) else {
                continue;
            };
            let path = runs.with_file_name(format!("{stem}{}", times::SUFFIX));
            let bytes = match fs::read(&path) {
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                read => read.map_err(|error| bad(&path, error))?,
            };
            let text = String::from_utf8_lossy(&bytes);
            study.add_times(
                times::FORMAT
                    .body(&text)
                    .map_err(|error| bad(&path, error))?,
            );
        }
    }
    Ok(())
}
