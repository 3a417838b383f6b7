//! The engines by name, and the report of one run.

use std::fmt;

use crate::Error;

/// An algorithm that recognizes input. All give the same verdict and the same place of rejection.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Starts with Earley, watches the work done, and changes to CYK if that promises to be faster.
    #[default]
    Auto,
    /// Bit-parallel CYK: the faster one under dense ambiguity. It holds the whole input.
    Cyk,
    /// An automaton of Earley sets: the faster one on tame grammars. It reads the input once.
    Earley,
}

impl Engine {
    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Cyk => "cyk",
            Self::Earley => "earley",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A verdict, and how it was reached.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub(crate) result: Result<(), Error>,
    pub(crate) engine: Engine,
    pub(crate) reason: &'static str,
    pub(crate) peak_memory: u64,
}

impl Outcome {
    /// The verdict.
    pub fn result(&self) -> &Result<(), Error> {
        &self.result
    }

    /// The verdict alone.
    pub fn into_result(self) -> Result<(), Error> {
        self.result
    }

    /// The engine that ran last. It is never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// Why that engine ran, as a clause for people to read.
    pub fn reason(&self) -> &str {
        self.reason
    }

    /// The bytes of the CYK table at its largest, or of the Earley automaton at the end.
    pub fn peak_memory(&self) -> u64 {
        self.peak_memory
    }
}
