//! The answer for one input, as `kasami recognize` words it.

use std::io::{self, Write};

use kasami::notation::printable;
use kasami::{Engine, Rejection, Stream};
use serde_json::json;

use super::{Explainer, expectation};
use crate::Input;
use crate::style::{GOOD, paint};

/// What may follow a prefix.
#[derive(Clone, Debug)]
pub struct Sequel {
    is_complete: bool,
    expected: Vec<String>,
}

impl Sequel {
    /// What may follow all that `stream` was fed, unless that is rejected or reached a limit.
    pub fn of(stream: &mut Stream) -> Option<Self> {
        Some(Self { is_complete: stream.is_complete().ok()?, expected: stream.expected().ok()? })
    }
}

impl Explainer<'_> {
    /// Writes that an input is accepted, with its sequel if it is a prefix, or why it is not.
    pub fn write_verdict(
        &self,
        out: &mut dyn Write,
        colour: bool,
        input: &Input,
        verdict: Result<Option<&Sequel>, &Rejection>,
    ) -> io::Result<()> {
        let sequel = match verdict {
            Ok(sequel) => sequel,
            Err(rejection) => return self.write(out, colour, input, rejection),
        };
        let shown = Input { file: &printable(input.file), ..*input };
        write!(out, "{}: {}", shown.name(), paint(colour, GOOD, "accepted"))?;
        if let Some(next) = sequel.and_then(|next| expectation(&next.expected, next.is_complete)) {
            write!(out, " as a prefix; next may come {next}")?;
        }
        writeln!(out)
    }

    /// The same as JSON, with the `engine` that ran.
    pub fn write_verdict_json(
        &self,
        out: &mut dyn Write,
        engine: Engine,
        input: &Input,
        verdict: Result<Option<&Sequel>, &Rejection>,
    ) -> io::Result<()> {
        // Written field by field: building a `Value` costs more than recognizing a short line.
        out.write_all(br#"{"input":"#)?;
        serde_json::to_writer(&mut *out, &format_args!("{}", input.name()))?;
        write!(out, r#","accepted":{},"engine":"{engine}""#, verdict.is_ok())?;
        match verdict {
            Err(rejection) => write!(out, r#","error":{}"#, self.json(input, rejection))?,
            Ok(Some(Sequel { is_complete, expected })) => {
                write!(out, r#","complete":{is_complete},"expected":{}"#, json!(expected))?;
            }
            Ok(None) => {}
        }
        out.write_all(b"}\n")
    }
}
