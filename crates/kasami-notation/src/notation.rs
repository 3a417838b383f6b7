//! The notations and their names.

use std::fmt;
use std::str::FromStr;

use crate::cite::cite;

/// A way to write a grammar down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// The native notation, which is NLTK's plus EBNF: `S -> "a" S "b" | ε`.
    Cfg,
    /// What courses write: `S -> aSb | ε`.
    Compact,
    /// RFC 5234 and RFC 7405: `s = ["a" s "b"]`.
    Abnf,
    /// Names in angle brackets: `<s> ::= "a" <s> "b" | ""`.
    Bnf,
    /// The EBNF of the XML specification: `s ::= ('a' s 'b')?`.
    W3cEbnf,
    /// ISO 14977: `s = ["a", s, "b"];`.
    IsoEbnf,
    /// The notation of llama.cpp: `root ::= ("a" root "b")?`.
    Gbnf,
    /// yacc and Bison: `s: 'a' s 'b' | %empty;`.
    Yacc,
    /// JFLAP's `.jff` files.
    Jflap,
    /// The part of [`Cfg`](Self::Cfg) that NLTK reads: `S -> 'a' S 'b' |`. It is read as that.
    Nltk,
    /// [`Compact`](Self::Compact) as a LaTeX document: `S &\to a S b`. It is read as that.
    Latex,
    /// ANTLR 4: `grammar G; s: 'a' s 'b' | ;`.
    Antlr,
    /// XML's document type definitions: `<!ELEMENT s (a, s, b)?>`.
    Dtd,
}

impl Notation {
    /// Every notation that has a reader of its own.
    pub const ALL: &'static [Self] = &[
        Self::Cfg,
        Self::Compact,
        Self::Abnf,
        Self::Bnf,
        Self::W3cEbnf,
        Self::IsoEbnf,
        Self::Gbnf,
        Self::Yacc,
        Self::Jflap,
        Self::Antlr,
        Self::Dtd,
    ];

    /// Whether its terminals stand for the tokens of a lexer, so that input is words by default.
    pub fn is_over_words(self) -> bool {
        self == Self::Yacc
    }

    /// The notation whose reader reads this one.
    pub fn read_as(self) -> Self {
        match self {
            Self::Nltk => Self::Cfg,
            Self::Latex => Self::Compact,
            _ => self,
        }
    }

    /// The name on the command line, which [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cfg => "cfg",
            Self::Compact => "compact",
            Self::Abnf => "abnf",
            Self::Bnf => "bnf",
            Self::W3cEbnf => "w3c-ebnf",
            Self::IsoEbnf => "iso-ebnf",
            Self::Gbnf => "gbnf",
            Self::Yacc => "yacc",
            Self::Jflap => "jflap",
            Self::Antlr => "antlr",
            Self::Nltk => "nltk",
            Self::Latex => "latex",
            Self::Dtd => "dtd",
        }
    }
}

impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Notation {
    type Err = UnknownNotation;

    fn from_str(name: &str) -> Result<Self, UnknownNotation> {
        let mut all = Self::ALL.iter().chain(Self::WRITABLE);
        let known = all.find(|known| known.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| UnknownNotation(name.to_owned()))
    }
}

/// A name that no [`Notation`] has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownNotation(String);

impl fmt::Display for UnknownNotation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = Notation::ALL.iter().map(|known| known.name()).collect();
        write!(f, "unknown notation {}; the notations are {}", cite(&self.0), names.join(", "))
    }
}

impl std::error::Error for UnknownNotation {}
