//! The facts about a grammar, as `kasami check` shows them.

mod json;
mod text;

pub use json::write_json;
pub use text::{rows, write_text};
