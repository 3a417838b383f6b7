//! One parse tree, or the part of one below a node.

mod dot;
mod json;
mod picture;
mod text;

pub use dot::write_dot;
pub use json::write_json;
pub use picture::Picture;
pub use text::write_text;
