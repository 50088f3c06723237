//! From bytes to text with plain line ends.

use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::refusal;
use crate::error::{Error, Result};
use crate::solve::table::{Choices, Table};

pub fn text(bytes: &[u8], choices: &Choices, table: &mut Table) -> Result<String> {
    let encoding = match choices.encoding.trim() {
        "" => guess(bytes),
        label => Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            Error::unknown(
                "encoding",
                label,
                "a name such as utf-8, utf-16le, gbk or windows-1252",
            )
        })?,
    };
    // A byte order mark overrules the choice.
    let (text, encoding, _) = encoding.decode(bytes);
    table.choices.encoding = encoding.name().to_lowercase();
    let text = text.trim_end_matches('\0');
    if text.contains('\0') {
        return Err(refusal("this is not a table: use a CSV, text or xlsx file"));
    }
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}'], "\n"))
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(4000)];
    let zeros = |offset| {
        head.iter()
            .skip(offset)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    if 4 * zeros(1) > head.len() {
        UTF_16LE
    } else if 4 * zeros(0) > head.len() {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else if is_chinese(bytes) {
        GBK
    } else {
        WINDOWS_1252
    }
}

/// Western text can pass for GBK, but its accents stand alone or within Latin words, whereas common
/// Chinese characters are pairs of high bytes.
fn is_chinese(bytes: &[u8]) -> bool {
    let (mut pairs, mut others, mut start) = (0, 0, 0_usize);
    for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        let is_letter = |place: Option<usize>| {
            place
                .and_then(|k| bytes.get(k))
                .is_some_and(u8::is_ascii_lowercase)
        };
        let is_inside_word = is_letter(start.checked_sub(1)) && is_letter(Some(start + run.len()));
        match run.len() {
            _ if run[0].is_ascii() => {}
            1 => others += 1,
            2 if is_inside_word => others += 1,
            length => pairs += length / 2,
        }
        start += run.len();
    }
    pairs > others
        && GBK
            .decode_without_bom_handling_and_without_replacement(bytes)
            .is_some()
}
