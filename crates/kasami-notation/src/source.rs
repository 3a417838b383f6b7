//! A grammar's file as it is given.

use std::io::{self, Read};

use kasami_limits::{Limit, Limits};

/// One file of a grammar, not yet decoded.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl Source {
    /// A file's content. Messages show the `name`, and its extension is a hint at the notation.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// What `file` holds. It stops one byte past [`Limit::GrammarBytes`], which is enough for a
    /// [`Reader`](crate::Reader) under the same limits to refuse it.
    pub fn read(name: impl Into<String>, file: impl Read, limits: &Limits) -> io::Result<Self> {
        let mut bytes = Vec::new();
        file.take(limits.get(Limit::GrammarBytes).saturating_add(1)).read_to_end(&mut bytes)?;
        Ok(Self::new(name, bytes))
    }
}
