//! One index type for each kind of thing in a grammar.

macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The id at a position in the grammar's numbering.
            ///
            /// # Panics
            /// If `index` does not fit in 32 bits.
            pub fn from_index(index: usize) -> Self {
                Self(u32::try_from(index).expect("a grammar has fewer than 2^32 parts"))
            }

            /// The position in the grammar's numbering.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A nonterminal of one grammar.
    NonterminalId
}
index_type! {
    /// A terminal of one grammar.
    TerminalId
}
index_type! {
    /// A rule of one grammar.
    RuleId
}

/// One element of a rule's body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// Matches input.
    Terminal(TerminalId),
    /// Is rewritten by its rules.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The nonterminal, if this is one.
    pub fn nonterminal(self) -> Option<NonterminalId> {
        match self {
            Self::Nonterminal(id) => Some(id),
            Self::Terminal(_) => None,
        }
    }

    /// The terminal, if this is one.
    pub fn terminal(self) -> Option<TerminalId> {
        match self {
            Self::Terminal(id) => Some(id),
            Self::Nonterminal(_) => None,
        }
    }
}

impl From<TerminalId> for Symbol {
    fn from(id: TerminalId) -> Self {
        Self::Terminal(id)
    }
}

impl From<NonterminalId> for Symbol {
    fn from(id: NonterminalId) -> Self {
        Self::Nonterminal(id)
    }
}
