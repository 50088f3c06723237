//! MATLAB's files of level 5, which `save` writes with `-v6` and `-v7`: real matrices alone.
//!
//! The crates that read them unpack without a limit and panic on damage, so this is our own.

use std::io::Read;

use flate2::read::ZlibDecoder;

use crate::error::{Error, Result, excerpt};
use crate::text::number;

const HEADER_BYTES: usize = 128;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
/// As for a table.
const MAX_UNPACKED: u64 = 100_000_000;
const MAX_NUMBERS: usize = 10_000_000;

pub fn is_mat(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ")
}

/// A file with one matrix of doubles. `rows` has a line for each row, with spaces between its numbers.
pub fn write(name: &str, rows: &str) -> Vec<u8> {
    let read =
        |row: &str| Vec::from_iter(row.split(' ').map(|one| one.parse().unwrap_or(f64::NAN)));
    let rows: Vec<Vec<f64>> = rows.lines().map(read).collect();
    let columns = rows.first().map_or(0, Vec::len);
    let element = |kind: u32, data: &[u8]| {
        let mut bytes = [
            &kind.to_le_bytes(),
            &(data.len() as u32).to_le_bytes(),
            data,
        ]
        .concat();
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        bytes
    };
    let pair = |numbers: [usize; 2]| numbers.map(|one| (one as u32).to_le_bytes()).concat();
    let numbers = (0..columns).flat_map(|k| rows.iter().flat_map(move |row| row[k].to_le_bytes()));
    // Its class, which is that of doubles; its shape; its name; and its numbers, by column.
    let parts = [
        element(6, &pair([6, 0])),
        element(5, &pair([rows.len(), columns])),
        element(1, name.as_bytes()),
        element(9, &Vec::from_iter(numbers)),
    ];
    let header = format!(
        "{:116}\0\0\0\0\0\0\0\0\0\x01IM",
        "MATLAB 5.0 MAT-file, written by Evoscope"
    );
    [header.into_bytes(), element(MATRIX, &parts.concat())].concat()
}

/// The matrix as text, with tabs between its numbers. It is the one with the `chosen` name, or
/// else the only one that is more than a single number.
pub fn read(bytes: &[u8], chosen: &str) -> Result<String> {
    let damaged = || Error::refusal(translate!("the MATLAB file is damaged or cut off"));
    let is_big_endian = match bytes.get(HEADER_BYTES - 4..HEADER_BYTES) {
        Some(b"\0\x01IM") => false,
        Some(b"\x01\0MI") => true,
        _ if bytes.starts_with(b"MATLAB 7.3") => {
            return Err(Error::refusal(translate!(
                "MATLAB's format 7.3 cannot be read: save the matrix with -v7"
            )));
        }
        _ => return Err(damaged()),
    };
    let within = |rest| Elements {
        rest,
        is_big_endian,
    };
    let (mut file, mut matrices, mut left) =
        (within(&bytes[HEADER_BYTES..]), Vec::new(), MAX_UNPACKED);
    while !file.rest.is_empty() {
        let (kind, data) = file.next().ok_or_else(damaged)?;
        let mut unpacked = Vec::new();
        let (kind, data) = if kind == COMPRESSED {
            let size = ZlibDecoder::new(data)
                .take(left + 1)
                .read_to_end(&mut unpacked);
            left = left
                .checked_sub(size.map_err(|_| damaged())? as u64)
                .ok_or_else(too_large)?;
            Elements {
                rest: &unpacked,
                is_big_endian,
            }
            .next()
            .ok_or_else(damaged)?
        } else {
            (kind, data)
        };
        if kind == MATRIX {
            matrices.extend(
                Elements {
                    rest: data,
                    is_big_endian,
                }
                .matrix()
                .ok_or_else(damaged)?,
            );
        }
    }
    let has_several = matrices.iter().any(|one| one.count() > 1);
    matrices.retain(|one| match chosen.trim() {
        "" => one.count() > usize::from(has_several),
        chosen => one.name == chosen,
    });
    match &matrices[..] {
        [one] if one.count() > MAX_NUMBERS => Err(too_large()),
        [one] => Ok(one.text()),
        [] => Err(Error::refusal(translate!(
            "the MATLAB file has no such matrix of real numbers: save one by itself, not in a cell, a structure or a table"
        ))),
        several => Err(Error::ask(
            translate!("the MATLAB file has several matrices"),
            "sheet",
            several.iter().take(20).map(|one| {
                (
                    excerpt(&one.name),
                    format!("{} × {}", one.rows, one.columns),
                )
            }),
        )),
    }
}

fn too_large() -> Error {
    Error::refusal(translate!("the MATLAB file is too large"))
}

struct Matrix {
    name: String,
    rows: usize,
    columns: usize,
    /// The type in which its numbers are stored, which may be smaller than its class.
    kind: u32,
    /// By column, and little-endian.
    bytes: Vec<u8>,
}

/// Of one number of this type.
fn size_of_kind(kind: u32) -> Option<usize> {
    match kind {
        1 | 2 => Some(1),
        3 | 4 => Some(2),
        5..=7 => Some(4),
        9 | 12 | 13 => Some(8),
        _ => None,
    }
}

impl Matrix {
    fn count(&self) -> usize {
        self.rows * self.columns
    }

    fn text(&self) -> String {
        let size = self.bytes.len() / self.count().max(1);
        let cell = |place: usize| {
            let mut all = [0; 8];
            all[..size].copy_from_slice(&self.bytes[place * size..][..size]);
            let (bits, unused) = (u64::from_le_bytes(all), 64 - 8 * size);
            match self.kind {
                9 => number(f64::from_bits(bits)),
                7 => format!("{:e}", f32::from_bits(bits as u32)),
                1 | 3 | 5 | 12 => ((bits << unused) as i64 >> unused).to_string(),
                _ => bits.to_string(),
            }
        };
        let row = |row| {
            Vec::from_iter((0..self.columns).map(|k| cell(k * self.rows + row))).join("\t") + "\n"
        };
        (0..self.rows).map(row).collect()
    }
}

struct Elements<'a> {
    rest: &'a [u8],
    is_big_endian: bool,
}

impl<'a> Elements<'a> {
    fn word(&self, bytes: &[u8], place: usize) -> Option<u32> {
        let word = u32::from_le_bytes(*bytes.get(4 * place..)?.first_chunk()?);
        Some(if self.is_big_endian {
            word.swap_bytes()
        } else {
            word
        })
    }

    /// An element's type and its data.
    fn next(&mut self) -> Option<(u32, &'a [u8])> {
        let first = self.word(self.rest, 0)?;
        // Up to four bytes share one word with their type and their length.
        let (kind, start, length) = match first >> 16 {
            0 => (first, 8, self.word(self.rest, 1)? as usize),
            length => (first & 0xffff, 4, length as usize),
        };
        let data = self.rest.get(start..)?.get(..length)?;
        let end = (start + length).next_multiple_of(if kind == COMPRESSED { 1 } else { 8 });
        self.rest = self.rest.get(end..).unwrap_or_default();
        Some((kind, data))
    }

    /// It is `Some(None)` for a sound variable of any other kind.
    fn matrix(mut self) -> Option<Option<Matrix>> {
        const COMPLEX: u32 = 0x800;
        let flags = self.next().and_then(|(_, flags)| self.word(flags, 0));
        if !flags.is_some_and(|flags| (6..=15).contains(&(flags & 0xff)) && flags & COMPLEX == 0) {
            return Some(None);
        }
        let [(_, shape), (_, name), (kind, data)] = [self.next()?, self.next()?, self.next()?];
        // The variable with no name is MATLAB's own.
        if shape.len() != 8 || name.is_empty() {
            return Some(None);
        }
        let (rows, columns) = (self.word(shape, 0)? as usize, self.word(shape, 1)? as usize);
        let (size, mut bytes) = (size_of_kind(kind)?, data.to_vec());
        if self.is_big_endian {
            bytes.chunks_mut(size).for_each(<[u8]>::reverse);
        }
        let matrix = Matrix {
            name: String::from_utf8_lossy(name).into(),
            rows,
            columns,
            kind,
            bytes,
        };
        let is_whole = rows.checked_mul(columns)?.checked_mul(size)? == data.len();
        is_whole.then(|| Some(matrix).filter(|_| !data.is_empty()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_comes_back_and_no_damage_panics() {
        let file = write("Min_EV", "3 0.1 1e-300\n2 0 0\n");
        assert_eq!(read(&file, "").unwrap(), "3\t0.1\t1e-300\n2\t0\t0\n");
        assert!(read(&file, "other").is_err());
        for end in 0..file.len() {
            assert!(read(&file[..end], "").is_err(), "{end}");
            for byte in [0, 1, 15, 0xff] {
                let mut damaged = file.clone();
                damaged[end] = byte;
                let _ = read(&damaged, "");
            }
        }
    }
}
