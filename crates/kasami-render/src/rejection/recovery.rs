//! All the errors of an input, as `--recover` shows them.

use std::io::{self, Write};

use kasami::notation::printable;
use kasami::{Engine, SyntaxErrors};
use serde_json::{Value, json};

use super::Explainer;
use crate::Input;

impl Explainer<'_> {
    /// Writes each error as [`write`](Self::write) does, with its repair. If there is none, it
    /// writes that the input is accepted.
    pub fn write_errors(
        &self,
        out: &mut dyn Write,
        colour: bool,
        input: &Input,
        errors: &SyntaxErrors,
    ) -> io::Result<()> {
        if errors.is_empty() {
            return self.write_verdict(out, colour, input, Ok(None));
        }
        for (index, error) in errors.iter().enumerate() {
            // A hint guesses why the input as a whole fails, which only the first error shows.
            let explanation = self.explain_with(input, error.rejection(), index == 0);
            self.write_explanation(out, colour, input, error.rejection(), explanation)?;
            writeln!(out, "  = repair: {}", printable(&error.repair().to_string()))?;
        }
        if errors.is_truncated() {
            let name = input.name().to_string();
            let (name, count) = (printable(&name), errors.len());
            writeln!(out, "{name}: more errors follow the first {count}; see --max-errors")?;
        }
        Ok(())
    }

    /// The same as JSON, with the `engine` that gave the verdict.
    pub fn write_errors_json(
        &self,
        out: &mut dyn Write,
        engine: Engine,
        input: &Input,
        errors: &SyntaxErrors,
    ) -> io::Result<()> {
        let name = input.name().to_string();
        let mut object =
            json!({ "input": name, "accepted": errors.is_empty(), "engine": engine.name() });
        self.add_errors(&mut object, input, errors);
        writeln!(out, "{object}")
    }

    /// Adds `errors` to an object, and `error` as it is without recovery.
    pub(crate) fn add_errors(&self, object: &mut Value, input: &Input, errors: &SyntaxErrors) {
        let mut list = Vec::new();
        for (index, error) in errors.iter().enumerate() {
            let (mut item, repair) =
                (self.json_with(input, error.rejection(), index == 0), error.repair());
            if index == 0 {
                object["error"] = item.clone();
            }
            let (start, end) = (repair.deleted().start, repair.deleted().end);
            item["repair"] = repair.to_string().into();
            item["edit"] = json!({ "start": start, "end": end, "inserted": repair.inserted() });
            list.push(item);
        }
        object["errors"] = list.into();
        if errors.is_truncated() {
            object["truncated"] = true.into();
        }
    }
}
