//! What input is made of.

/// What one step of the input is, and so what a terminal matches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Unicode characters. A terminal matches its characters.
    #[default]
    Text,
    /// Words between white space, or tokens. A terminal matches one whole word.
    Words,
    /// Raw bytes. A code point up to 255 in a terminal means that byte.
    Bytes,
}
