//! What the WebAssembly module hands to the page, where no type of the core will do. It stands apart
//! from `web` so that a native test can write its TypeScript.

#[cfg(feature = "exports")]
pub mod champions;
#[cfg(feature = "exports")]
pub mod journal;
#[cfg(feature = "exports")]
pub mod lab;
#[cfg(all(feature = "tables", feature = "exports"))]
pub mod solve;
#[cfg(all(test, feature = "cli"))]
mod typescript;
pub mod watch;
