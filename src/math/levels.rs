//! Lets a test run code on each instruction set that the machine has.

use std::cell::Cell;

use fearless_simd::Level;

thread_local! {
    pub(super) static FORCED: Cell<Option<Level>> = const { Cell::new(None) };
}

fn available() -> Vec<Level> {
    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let levels = [
        best.as_sse2().map(Level::Sse2),
        best.as_sse4_2().map(Level::Sse4_2),
        best.as_avx2().map(Level::Avx2),
        best.as_avx512().map(Level::Avx512),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [Some(best)];
    levels.into_iter().flatten().collect()
}

/// What `work` returns, after checking that it is the same to the bit on every level.
pub fn same_on_each_level(mut work: impl FnMut() -> Vec<f64>) -> Vec<f64> {
    // Processors disagree on which NaN an operation gives.
    let bits = |values: &[f64]| -> Vec<Option<u64>> {
        let bits = |value: &f64| (!value.is_nan()).then_some(value.to_bits());
        values.iter().map(bits).collect()
    };
    let widest = work();
    for level in available() {
        FORCED.set(Some(level));
        let values = work();
        FORCED.set(None);
        assert!(bits(&values) == bits(&widest), "{level:?} gives other bits");
    }
    widest
}
