//! A folder that files are exported to. A file there is replaced only if an export wrote it and
//! nobody has changed it since, which a list of checksums in the folder tells.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::Failure;
use super::failure::{bad, failed};
use crate::lab::export::TextFile;
use crate::text::hash_bytes;

/// After its header, it has a line for each version of each file that was written.
const MANIFEST: &str = ".evoscope-exported";
const HEADER: &str = "evoscope-exported\t1\n";

pub struct Output {
    folder: PathBuf,
    /// The manifest's lines.
    written: HashSet<String>,
}

impl Output {
    /// Writes nothing yet.
    pub fn open(folder: &Path) -> Result<Self, Failure> {
        super::folder::check_out(folder)?;
        let path = folder.join(MANIFEST);
        let bytes = match fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            read => read.map_err(|error| failed(&path, error))?,
        };
        let text = String::from_utf8_lossy(&bytes);
        let is_header = |line| line == HEADER.trim_end();
        if !text.lines().next().is_none_or(is_header) {
            return Err(in_the_way(&path));
        }
        Ok(Self {
            folder: folder.into(),
            written: text.lines().map(String::from).collect(),
        })
    }

    /// Whether nothing would be lost by writing there.
    pub fn is_free(&self, name: &str) -> bool {
        let path = self.folder.join(name);
        match path.symlink_metadata() {
            Err(error) => error.kind() == ErrorKind::NotFound,
            Ok(found) => {
                let is_ours = |bytes: Vec<u8>| self.written.contains(&entry(name, &bytes));
                found.is_file()
                    && !found.permissions().readonly()
                    && fs::read(path).is_ok_and(is_ours)
            }
        }
    }

    /// Writes all the files, or none if something is in the way of one.
    pub fn write(&mut self, files: &[TextFile]) -> Result<(), Failure> {
        self.write_bytes(&Vec::from_iter(
            files.iter().map(|file| (&*file.path, file.bytes())),
        ))
    }

    /// The same for any files, each with its path.
    pub fn write_bytes(&mut self, files: &[(&str, Cow<[u8]>)]) -> Result<(), Failure> {
        let is_changed = |(name, bytes): &&(&str, Cow<[u8]>)| {
            let path = self.folder.join(name);
            !(path.is_file() && fs::read(path).is_ok_and(|found| found == **bytes))
        };
        let changed = Vec::from_iter(files.iter().filter(is_changed));
        if let Some((name, _)) = changed.iter().find(|(name, _)| !self.is_free(name)) {
            return Err(in_the_way(&self.folder.join(name)));
        }
        // The list comes first, so that an export that is cut short can be repeated.
        self.list(files)
            .map_err(|error| failed(&self.folder, error))?;
        changed.into_iter().try_for_each(|(name, bytes)| {
            let path = self.folder.join(name);
            replace(&path, bytes).map_err(|error| failed(&path, error))
        })
    }

    fn list(&mut self, files: &[(&str, Cow<[u8]>)]) -> io::Result<()> {
        let entries = files.iter().map(|(name, bytes)| entry(name, bytes));
        let lines = [HEADER.trim_end().to_owned()].into_iter().chain(entries);
        let new = lines.filter(|line| self.written.insert(line.clone()));
        let text: String = new.map(|line| line + "\n").collect();
        fs::create_dir_all(&self.folder)?;
        let path = self.folder.join(MANIFEST);
        let mut manifest = fs::File::options().append(true).create(true).open(path)?;
        manifest.write_all(text.as_bytes())
    }
}

fn entry(name: &str, bytes: &[u8]) -> String {
    format!("{name}\t{:016x}", hash_bytes(bytes))
}

/// The file is never seen half written.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let part = path.with_file_name(format!(".evoscope-{}.part", std::process::id()));
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let written = fs::write(&part, bytes).and_then(|()| fs::rename(&part, path));
    written.inspect_err(|_| drop(fs::remove_file(&part)))
}

fn in_the_way(path: &Path) -> Failure {
    let blocked = path
        .ancestors()
        .find(|part| part.symlink_metadata().is_ok());
    bad(
        blocked.unwrap_or(path),
        "it would be overwritten, and it is not as an export left it: move it away, or choose another --out",
    )
}
