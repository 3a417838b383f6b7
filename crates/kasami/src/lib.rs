//! Context-free grammars: normal forms, fast general recognizers and build-time generation.
