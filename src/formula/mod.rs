//! The formula language: read into a [`Script`], lowered by a [`Compiler`] to a [`Graph`], and run
//! in batches as a [`Program`]. `docs/formulas.md` describes it for users.

mod compile;
mod derive;
mod error;
mod function;
mod graph;
mod jumps;
mod lex;
mod operation;
mod parse;
mod program;
mod terms;
#[cfg(test)]
mod tests;
mod tree;
mod typeset;

pub use compile::{Binding, Compiler, constant};
pub use error::{ParseError, Span, nearest};
pub use graph::{Graph, Node};
pub use lex::{
    bracket_step, is_name_part, is_name_start, natural_order, one_line, plain, split_at_commas,
};
pub use operation::Operation;
pub use parse::upgrade;
pub use program::{BLOCK, Machine, Program};
pub use tree::{Definition, Expression, Form, Relation, Script, Usage};
pub use typeset::MathMl;

/// The most characters in a formula.
pub const MAX_LENGTH: usize = 10_000;

/// How deeply brackets, powers and signs may nest.
pub const MAX_DEPTH: usize = 64;

/// The most parts that a problem's formulas may have once their sums are written out.
pub const MAX_PARTS: usize = 200_000;
