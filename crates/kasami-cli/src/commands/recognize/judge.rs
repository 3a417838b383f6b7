//! Recognizes one input and words the result.

use anyhow::{Context, Result};
use kasami::notation::printable;
use kasami::{Engine, Error, Limits, Outcome, Recognizer, Stream, SyntaxErrors};
use kasami_render::{Explainer, Input, Sequel};
use serde_json::json;

use crate::commands::recognize::Args;
use crate::commands::recognize::report::Report;
use crate::input::{Origin, Reading};
use crate::phrases;
use crate::progress;
use crate::status::{self, Status};

/// A file up to this size is read whole, so that the choice of engine knows its length. As much
/// of a pipe is kept, because CYK finds the place of a rejection only at the end.
const WHOLE: usize = 1 << 20;
/// What is kept of a longer input, to show the line before a rejection.
const CONTEXT: usize = 4 << 10;

pub(super) struct Judge<'a> {
    pub(super) args: &'a Args,
    pub(super) limits: &'a Limits,
    pub(super) explainer: Explainer<'a>,
    pub(super) colour: bool,
}

/// What there is to say besides the verdict.
enum Detail {
    None,
    Sequel(Sequel),
    Errors(SyntaxErrors),
}

impl Judge<'_> {
    pub(super) fn file(&self, recognizer: &Recognizer, origin: Origin, report: &mut Report) {
        let result = self.args.input.open(origin, recognizer).and_then(|mut reading| {
            let needs_all = self.args.engine == Engine::Cyk || self.recovers();
            if needs_all || reading.size().is_some_and(|n| n <= WHOLE as u64) {
                reading.read_to_end(self.limits)?;
                self.whole(recognizer, &reading.input(), report)
            } else {
                self.streamed(recognizer, &mut reading, report)
            }
        });
        if let Err(error) = result {
            self.fail(&origin.name(), error, report);
        }
    }

    pub(super) fn line(&self, recognizer: &Recognizer, line: &Input, report: &mut Report) {
        if let Err(error) = self.whole(recognizer, line, report) {
            self.fail(&line.name().to_string(), error, report);
        }
    }

    /// Reports an input without an answer. It still has its line of `--json`.
    pub(super) fn fail(&self, name: &str, error: anyhow::Error, report: &mut Report) {
        if self.args.json.is_on {
            let message = status::message(&error);
            let object = json!({"input": name, "accepted": null, "error": {"message": message}});
            report.text.extend(format!("{object}\n").bytes());
        }
        report.fail(error);
    }

    /// Without output, the first error says all.
    fn recovers(&self) -> bool {
        self.args.recover.is_on && !self.args.quiet
    }

    fn whole(&self, recognizer: &Recognizer, input: &Input, report: &mut Report) -> Result<()> {
        if !self.args.prefix {
            let outcome = recognizer.run(input.bytes);
            let errors =
                self.recovers().then(|| recognizer.syntax_errors_after(input.bytes, &outcome));
            return match errors {
                // A grammar without sentences has no repair.
                None | Some(Err(Error::Rejected(_))) => {
                    self.write(input, &outcome, Detail::None, report)
                }
                Some(errors) => {
                    let errors = errors
                        .with_context(|| printable(&input.name().to_string()).into_owned())?;
                    self.write(input, &outcome, Detail::Errors(errors), report)
                }
            };
        }
        let mut stream = recognizer.stream();
        // The outcome repeats an error.
        let _ = stream.feed(input.bytes);
        self.conclude(stream, input, report)
    }

    fn streamed(
        &self,
        recognizer: &Recognizer,
        reading: &mut Reading,
        report: &mut Report,
    ) -> Result<()> {
        let mut stream = recognizer.stream();
        let mut fed = 0;
        loop {
            let more = reading.advance()?;
            let Input { bytes, offset, .. } = reading.input();
            match stream.feed(&bytes[(fed - offset) as usize..]) {
                Ok(()) if more => fed = offset + bytes.len() as u64,
                Err(Error::Rejected(rejection)) if rejection.could_end() => {
                    // One more read tells whether the fault is only white space at the end.
                    let text_end = offset + bytes.trim_ascii_end().len() as u64;
                    if text_end <= rejection.offset() as u64 {
                        reading.advance()?;
                    }
                    break;
                }
                _ => break,
            }
            if fed > WHOLE as u64 {
                reading.keep_last(CONTEXT);
                progress::report(fed, reading.size().unwrap_or(0));
            }
        }
        self.conclude(stream, &reading.input(), report)
    }

    fn conclude(&self, mut stream: Stream, input: &Input, report: &mut Report) -> Result<()> {
        if !self.args.prefix {
            return self.write(input, &stream.finish(), Detail::None, report);
        }
        // The outcome repeats an error.
        let sequel = if self.args.quiet { None } else { Sequel::of(&mut stream) };
        self.write(
            input,
            &stream.finish_prefix(),
            sequel.map_or(Detail::None, Detail::Sequel),
            report,
        )
    }

    fn write(
        &self,
        input: &Input,
        outcome: &Outcome,
        detail: Detail,
        report: &mut Report,
    ) -> Result<()> {
        let name = || printable(&input.name().to_string()).into_owned();
        let engine = outcome.engine();
        if self.args.verbose {
            let (reason, memory) = (outcome.reason(), phrases::size(outcome.peak_memory()));
            report
                .note(format!("{}: {engine} ran, because {reason}; peak memory {memory}", name()));
        }
        let rejection = match outcome.result() {
            Ok(()) => None,
            Err(Error::Rejected(rejection)) => Some(rejection),
            Err(error) => return Err(anyhow::Error::new(error.clone()).context(name())),
        };
        report.status = report.status.max(rejection.map_or(Status::Yes, |_| Status::No));

        let (out, explainer) = (&mut report.text, &self.explainer);
        let sequel = match detail {
            Detail::Errors(errors) if self.args.json.is_on => {
                return Ok(explainer.write_errors_json(out, engine, input, &errors)?);
            }
            Detail::Errors(errors) => {
                return Ok(explainer.write_errors(out, self.colour, input, &errors)?);
            }
            Detail::Sequel(sequel) => Some(sequel),
            Detail::None => None,
        };
        let verdict = rejection.map_or(Ok(sequel.as_ref()), Err);
        if self.args.json.is_on {
            explainer.write_verdict_json(out, engine, input, verdict)?;
        } else if !self.args.quiet {
            explainer.write_verdict(out, self.colour, input, verdict)?;
        }
        Ok(())
    }
}
