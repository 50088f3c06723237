//! How names, numbers and `name,key=value` lists are read and written everywhere.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::message::fill;

/// The shortest text that reads back to the same bits.
pub fn number(value: f64) -> String {
    let plain = value == 0.0 || (1e-5..1e16).contains(&value.abs());
    if plain {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A number to three decimals at most, for a formula that people read.
pub fn brief(value: f64) -> String {
    number((value * 1000.0).round() / 1000.0)
}

/// "1 run", "30 runs".
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    fill(&["{count} ", noun, ending].concat(), "count", &[&count])
}

/// Joins items as "a, b or c".
pub fn one_of<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    join(items, |most, last| message!("{most} or {last}", most, last))
}

/// Joins items as "a, b and c".
pub fn all_of<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    join(items, |most, last| {
        message!("{most} and {last}", most, last)
    })
}

fn join<T: Display>(items: impl IntoIterator<Item = T>, end: fn(&str, &str) -> String) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [most @ .., last] if !most.is_empty() => end(&most.join(translate!(", ")), last),
        _ => items.concat(),
    }
}

/// FNV-1a, finished as SplitMix64 is. Stored seeds and checksums depend on it for good.
pub fn hash(text: &str) -> u64 {
    hash_bytes(text.as_bytes())
}

pub fn hash_bytes(bytes: &[u8]) -> u64 {
    let absorb = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let mut hash = bytes.iter().copied().fold(0xcbf2_9ce4_8422_2325, absorb);
    hash = (hash ^ (hash >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    hash = (hash ^ (hash >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    hash ^ (hash >> 31)
}

/// "1-3,7" for 1, 2, 3 and 7.
pub fn ranges(numbers: &[usize]) -> String {
    let write = |range: &[usize]| match range {
        [first, .., last] => format!("{first}-{last}"),
        _ => range[0].to_string(),
    };
    numbers
        .chunk_by(|a, b| a + 1 == *b)
        .map(write)
        .collect::<Vec<_>>()
        .join(",")
}

/// Reads a whole number in `range`, written in digits or, like `1e6`, with an exponent.
pub fn whole(name: &str, text: &str, range: RangeInclusive<u64>) -> Result<u64> {
    let text = text.trim();
    let from_float = || {
        let value: f64 = text.parse().ok()?;
        let exact = value.fract() == 0.0 && (0.0..=9e15).contains(&value);
        exact.then_some(value as u64)
    };
    let value = text.parse().ok().or_else(from_float);
    value.filter(|value| range.contains(value)).ok_or_else(|| {
        let (least, most) = range.into_inner();
        Error::invalid(
            name,
            text,
            message!("a whole number from {least} to {most}", least, most),
        )
    })
}

/// Splits `de,F=0.7,N=20` into its name and its settings. A setting without `=` has no value.
pub fn name_and_settings(text: &str) -> (&str, impl Iterator<Item = (&str, &str)>) {
    let mut parts = text.split(',').map(str::trim);
    let name = parts.next().unwrap_or_default();
    let settings = parts.filter(|part| !part.is_empty()).map(|part| {
        let (key, value) = part.split_once('=').unwrap_or((part, ""));
        (key.trim(), value.trim())
    });
    (name, settings)
}

/// Something read leniently: what could be kept, and why each other part was dropped.
#[derive(Debug)]
pub struct PartialParse<T> {
    pub kept: T,
    pub dropped: Vec<Error>,
}

impl<T> PartialParse<T> {
    /// The value if nothing was dropped, else the first reason.
    pub fn strict(self) -> Result<T> {
        self.dropped.into_iter().next().map_or(Ok(self.kept), Err)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_read_back() {
        assert_eq!(number(0.1), "0.1");
        assert_eq!(number(-450.0), "-450");
        assert_eq!(number(2.5e-12), "2.5e-12");
        for value in [f64::MAX, f64::MIN_POSITIVE, 5e-324, 0.1 + 0.2, 1e16, -0.0] {
            assert_eq!(
                number(value).parse::<f64>().unwrap().to_bits(),
                value.to_bits()
            );
        }
    }

    #[test]
    fn whole_numbers_are_exact_or_refused() {
        let any = || 0..=u64::MAX;
        assert_eq!(whole("seed", "18446744073709551615", any()), Ok(u64::MAX));
        assert_eq!(whole("evals", " 1e6 ", any()), Ok(1_000_000));
        for bad in ["18446744073709551616", "-1", "1.5", "NaN", "inf", "ten", ""] {
            assert!(whole("seed", bad, any()).is_err(), "{bad}");
        }
    }
}
