//! Describes, lists, samples and compares the languages of grammars, and finds ambiguity.
//!
//! An [`Explorer`] holds the settings and asks the questions. Whether two grammars have one
//! language and whether one is ambiguous are both undecidable, so a search is exhaustive up to a
//! length and says how far it went. A recognizer confirms each witness.
//!
//! ```
//! use kasami::explore::{Explorer, Side};
//! use kasami::notation::read;
//!
//! let balanced = read("S -> ( S ) S | ε")?;
//! let nested = read("S -> ( S ) | ε")?;
//!
//! let comparison = Explorer::new().max_length(10).compare(&balanced, &nested)?;
//! let difference = comparison.difference().unwrap();
//! assert_eq!(difference.witness().text(), "()()");
//! assert_eq!(difference.only_in(), Side::First);
//!
//! let sentence = Explorer::new().seed(7).sampler(&balanced)?.sample(1000)?.unwrap();
//! assert_eq!(sentence.len(), 1000);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// `alphabet` restates a grammar over the classes of `letters` or `tokens`, `binary` gives it short
// bodies, and `circuit` orders it. `sample` runs that over counts, and `diagram` over sets of
// words.
mod alphabet;
mod ambiguity;
mod binary;
mod by_length;
mod circuit;
mod compare;
mod cover;
mod cyk_table;
mod dead_rules;
mod diagram;
mod emptiness;
mod explorer;
mod extent;
mod facts;
mod letters;
mod list;
mod near_miss;
mod plain;
mod sample;
mod sentence;
mod sentential;
mod spelling;
pub mod timing;
mod tokens;

pub use ambiguity::{Ambiguity, AmbiguityReport, Proof};
pub use compare::{Comparison, Difference, Side, assert_same_language};
pub use cover::Coverage;
pub use cyk_table::{CykTable, Tabulator};
pub use explorer::Explorer;
pub use extent::{Doubt, Extent};
pub use facts::Facts;
pub use list::Sentences;
pub use near_miss::NearMisses;
pub use sample::{Sampler, WeightedDraws, WeightedError};
pub use sentence::Sentence;
pub use sentential::SententialForms;
