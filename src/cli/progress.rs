//! Progress on standard error. It stays quiet unless that is a terminal.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{fmt, io};

use indicatif::{HumanDuration, ProgressBar, ProgressState, ProgressStyle};
use signal_hook::consts::SIGINT;

use crate::text::number;

pub fn best_so_far(best: Option<f64>) -> String {
    best.map_or("no answer yet".into(), |best| {
        format!("best {}", number(best))
    })
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    bar.with_style(ProgressStyle::with_template(template).expect("the template is well formed"))
}

pub fn bar(title: &str, total: u64, unit: &str) -> ProgressBar {
    let template = format!("{title} {{wide_bar}} {{human_pos}}/{{human_len}} {unit}, {{eta}} left");
    styled(ProgressBar::new(total), &template)
}

/// For a program's calls. Its prefix is the best value, and its message what the search is doing.
pub fn calls() -> ProgressBar {
    let template = "{wide_bar} {human_pos}/{human_len} calls, {prefix}{left}\n{wide_msg}";
    // There is no estimate before a call has ended.
    let left = |state: &ProgressState, out: &mut dyn fmt::Write| {
        if !state.eta().is_zero() {
            _ = write!(out, ", {:#} left", HumanDuration(state.eta()));
        }
    };
    let bar = styled(ProgressBar::no_length(), template).with_prefix(best_so_far(None));
    bar.set_style(bar.style().with_key("left", left));
    bar.enable_steady_tick(Duration::from_millis(500));
    bar
}

/// Is set by Ctrl-C. A second one ends the process.
pub fn interruption() -> io::Result<Arc<AtomicBool>> {
    let interrupted = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&interrupted))?;
    signal_hook::flag::register(SIGINT, Arc::clone(&interrupted))?;
    Ok(interrupted)
}

/// Advances `work` until it ends or Ctrl-C is pressed, showing its evaluations, its best value
/// and what it is doing.
pub fn follow<T>(
    work: &mut T,
    advance: fn(&mut T) -> bool,
    progress: fn(&T) -> (u64, Option<f64>),
    activity: fn(&T) -> String,
) -> io::Result<()> {
    let interrupted = interruption()?;
    let spinner = styled(
        ProgressBar::new_spinner(),
        "{spinner} {human_pos} evaluations, {prefix}  {wide_msg}",
    );
    spinner.enable_steady_tick(Duration::from_millis(120));
    while advance(work) && !interrupted.load(Ordering::Relaxed) {
        let (evaluations, best) = progress(work);
        spinner.set_position(evaluations);
        spinner.set_message(activity(work));
        spinner.set_prefix(best_so_far(best));
    }
    spinner.finish_and_clear();
    Ok(())
}
