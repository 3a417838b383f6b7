//! Recognizers that `build.rs` generates from the grammars in `grammars/`.
