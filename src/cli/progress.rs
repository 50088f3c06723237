//! A progress bar on standard error, which stays quiet in a pipe.

use indicatif::{ProgressBar, ProgressStyle};

pub fn bar(title: &str, runs: usize) -> ProgressBar {
    let template = "{prefix} {wide_bar} {human_pos}/{human_len} runs, {eta} left";
    let style = ProgressStyle::with_template(template).expect("the template is well formed");
    ProgressBar::new(runs as u64)
        .with_style(style)
        .with_prefix(title.to_owned())
}
