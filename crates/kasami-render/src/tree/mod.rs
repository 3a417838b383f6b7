//! One parse tree, or the part of one below a node.

mod dot;
mod json;
mod latex;
mod picture;
mod sexpr;
mod text;

pub use dot::write_dot;
pub use json::write_json;
pub(crate) use latex::LATEX_OPENING;
pub use latex::write_latex;
pub use picture::Picture;
pub use sexpr::write_sexpr;
pub use text::write_text;
