//! The chart kit. A chart is laid out once, as a [`Drawing`] of plain shapes, which is then written
//! as SVG or PDF, or handed to the page to paint on a canvas.
//!
//! plotters would add to Watch's first load, and cannot lay out text in a worker.

mod axes;
mod drawing;
#[cfg(feature = "exports")]
pub mod pdf;
#[cfg(feature = "png")]
pub mod png;
mod scale;
#[cfg(feature = "exports")]
pub mod svg;

pub use axes::{Axes, PlotArea};
#[cfg(test)]
pub use drawing::Shape;
pub use drawing::{Anchor, Drawing, Geometry, Ink, Point, truncate, with_remark};
pub use scale::Scale;
#[cfg(any(test, feature = "exports"))]
pub use {drawing::width_of, scale::Tick};
