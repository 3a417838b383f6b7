//! Reads and writes context-free grammars in the notations that people use. This crate does no I/O.
//!
//! [`read`] turns a string into a grammar. A [`Reader`] also takes bytes in other encodings,
//! several files, a start rule and limits, and gives warnings.
//!
//! ```
//! let grammar = kasami::notation::read("S -> aSb | ε")?;
//! assert_eq!(grammar.rules().len(), 2);
//! # Ok::<(), kasami::notation::ReadError>(())
//! ```

mod cite;
mod decode;
mod detect;
mod diagnostic;
mod document;
mod error;
mod flags;
mod lower;
mod notation;
mod read;
mod reader;
mod report;
mod review;
mod source;
mod sources;
mod subtract;
mod suggest;
mod syntax;
mod tokens;
mod write;

#[doc(hidden)]
pub use cite::printable;
pub use diagnostic::{Diagnostic, Severity};
pub use error::ReadError;
#[doc(hidden)]
pub use flags::FlagSpelling;
pub use notation::{Notation, UnknownNotation};
pub use reader::{Loaded, Reader, read};
pub use source::Source;
pub use sources::{Location, Sources};
pub use write::{Printer, WriteError, Writer, Written, quote, write, write_within};
#[doc(hidden)]
pub use write::{latex_name, latex_text};
