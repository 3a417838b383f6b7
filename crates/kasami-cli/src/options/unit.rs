//! What the terminals of a grammar match.

use anyhow::Result;
use clap::Args;
use kasami::notation::Loaded;
use kasami::{Compiler, Limits, Recognizer, Unit};

/// `--words`, `--bytes` and `--chars`.
#[derive(Args)]
#[group(multiple = false)]
pub(crate) struct UnitArgs {
    /// A terminal matches one word between white space (the default for yacc)
    #[arg(long, help_heading = "Grammar")]
    words: bool,

    /// A terminal matches raw bytes; code points up to 255 mean bytes
    #[arg(long, help_heading = "Grammar")]
    bytes: bool,

    /// A terminal matches Unicode characters (the default, except for yacc)
    #[arg(long, help_heading = "Grammar")]
    chars: bool,
}

impl UnitArgs {
    /// The unit that was asked for, or the notation's own.
    pub(crate) fn unit(&self, loaded: &Loaded) -> Unit {
        if self.bytes {
            Unit::Bytes
        } else if self.words || !self.chars && loaded.is_over_words() {
            Unit::Words
        } else {
            Unit::Text
        }
    }

    /// A recognizer of the grammar over that unit, under `limits`.
    pub(crate) fn compile(&self, loaded: &Loaded, limits: &Limits) -> Result<Recognizer> {
        let compiler = Compiler::new().unit(self.unit(loaded)).limits(limits.clone());
        Ok(compiler.compile(loaded.grammar())?)
    }
}
