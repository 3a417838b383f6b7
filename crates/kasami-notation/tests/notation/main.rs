//! Reading and writing grammars.

mod abnf;
mod any_bytes;
mod cfg;
mod compact;
mod ebnf;
mod files;
mod limits;
mod lowering;
mod messages;
mod mutations;
mod support;
mod write;
