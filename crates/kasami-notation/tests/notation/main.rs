//! Reading and writing grammars.

mod write;
