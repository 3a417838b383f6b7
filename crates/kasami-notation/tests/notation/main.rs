//! Reading and writing grammars.

mod abnf;
mod any_bytes;
mod cfg;
mod compact;
mod declarations;
mod documents;
mod ebnf;
mod files;
mod flex;
mod limits;
mod lookalikes;
mod lowering;
mod messages;
mod mutations;
mod support;
mod weights;
mod write;
mod yacc;
