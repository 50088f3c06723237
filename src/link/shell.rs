//! Text that a POSIX shell reads back as it was meant.

/// ` --key value` for each value that is not empty.
pub fn flags(pairs: &[(&str, impl AsRef<str>)]) -> String {
    let flag = |(key, value): &(&str, _)| match AsRef::<str>::as_ref(value) {
        "" => String::new(),
        // It is the one flag that is a switch.
        "on" if *key == "run-times" => format!(" --{key}"),
        value if value.starts_with('-') => format!(" --{key}={}", word(value)),
        value => format!(" --{key} {}", word(value)),
    };
    pairs.iter().map(flag).collect()
}

/// `text` as one word of a POSIX shell, quoted where it must be.
pub fn word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || ",.:/=-".contains(c);
    match text.starts_with(|c: char| c.is_ascii_alphanumeric()) && text.chars().all(is_plain) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
