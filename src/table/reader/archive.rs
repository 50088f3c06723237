//! Zip archives, which hold workbooks and bundles of results.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::too_large;
use crate::error::{Error, Result, excerpt};

const MAX_UNPACKED_BYTES: u64 = 200_000_000;
const MAX_FILES: usize = 100_000;

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

fn damaged(error: impl ToString) -> Error {
    Error::refusal(message!(
        "this zip or workbook cannot be unpacked ({error}): save it again",
        error = excerpt(&error.to_string())
    ))
}

impl<'a> Archive<'a> {
    /// `None` unless the bytes are a zip. Its size goes by what it says, and then by what it really unpacks to.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Self>> {
        if !bytes.starts_with(b"PK\x03\x04") {
            return Ok(None);
        }
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.len() > MAX_FILES {
            return Err(too_large(MAX_FILES, translate!("files in a zip")));
        }
        let refusal = || {
            too_large(
                MAX_UNPACKED_BYTES as usize / 1_000_000,
                translate!("MB once unpacked"),
            )
        };
        let mut left = MAX_UNPACKED_BYTES;
        for index in 0..archive.len() {
            let file = archive.by_index(index).map_err(damaged)?;
            left.checked_sub(file.size()).ok_or_else(refusal)?;
            let size = io::copy(&mut file.take(left + 1), &mut io::sink()).map_err(damaged)?;
            left = left.checked_sub(size).ok_or_else(refusal)?;
        }
        Ok(Some(Self(archive)))
    }

    pub fn is_workbook(&self) -> bool {
        self.has("_rels/.rels") || self.has("content.xml")
    }

    pub(super) fn has(&self, path: &str) -> bool {
        self.0.index_for_name(path).is_some()
    }

    /// Empty if there is no such file.
    pub(super) fn read(&mut self, path: &str) -> Result<Vec<u8>> {
        let index = self.0.index_for_name(path);
        index.map_or(Ok(Vec::new()), |index| Ok(self.entry(index)?.1))
    }

    fn entry(&mut self, index: usize) -> Result<(String, Vec<u8>)> {
        let (mut file, mut bytes) = (self.0.by_index(index).map_err(damaged)?, Vec::new());
        file.read_to_end(&mut bytes).map_err(damaged)?;
        Ok((file.name().map_err(damaged)?.into(), bytes))
    }

    /// Each file's path and its bytes.
    pub fn files(mut self) -> Result<Vec<(String, Vec<u8>)>> {
        let mut files = Vec::new();
        for index in 0..self.0.len() {
            let (path, bytes) = self.entry(index)?;
            files.extend((!path.ends_with(['/', '\\'])).then_some((path, bytes)));
        }
        Ok(files)
    }
}
