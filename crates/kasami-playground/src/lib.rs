//! Answers the questions of the page in `playground/`, with the calls that the command makes.
//!
//! A request and its answer are JSON. `playground/src/protocol.ts` has their types.

mod capped;
mod check;
#[cfg(target_family = "wasm")]
mod host;
mod language;
mod offsets;
mod request;
mod searches;
mod session;
#[cfg(test)]
mod tests;
mod trees;
mod worked;

use std::time::Duration;

use anyhow::{Result, bail};
use kasami::{Limit, Limits};
use serde_json::{json, to_string};

use crate::request::{Question, Request, Subject};
use crate::session::Session;

/// For all of one request, besides the time that a search is asked to take.
const TIME: Duration = Duration::from_secs(10);
const MEMORY: u64 = 256 << 20;
const NORMAL_FORM_SIZE: u64 = 200_000;

/// Answers requests. It keeps the last grammar, since most keys change only an input.
pub struct Playground {
    limits: Limits,
    last: Option<Session>,
}

impl Playground {
    /// `now` tells the time since any fixed moment.
    pub fn new(now: fn() -> Duration) -> Self {
        let limits = Limits::new().with_clock(now).with(Limit::Memory, MEMORY);
        Self { limits: limits.with(Limit::NormalFormSize, NORMAL_FORM_SIZE), last: None }
    }

    /// The answer to a request, or `{"error": message}`.
    pub fn answer(&mut self, request: &[u8]) -> String {
        self.try_answer(request)
            .unwrap_or_else(|error| json!({ "error": words(&error) }).to_string())
    }

    fn try_answer(&mut self, request: &[u8]) -> Result<String> {
        let Request { setup, question } = serde_json::from_slice(request)?;
        let limits = self.limits.clone().with_deadline_in(TIME + question.search_time());
        match Session::resume(self.last.take(), setup, limits) {
            Ok(session) => ask(self.last.insert(session), &question),
            Err(error) if matches!(question, Question::Check { .. }) => {
                Ok(to_string(&check::unreadable(&error))?)
            }
            Err(_) => bail!("the grammar has an error"),
        }
    }
}

fn ask(session: &Session, question: &Question) -> Result<String> {
    Ok(match question {
        Question::Check { inputs } => to_string(&check::check(session, inputs)?),
        Question::Tree(choice) => to_string(&trees::tree(session, choice)?),
        Question::Count { input } => to_string(&trees::count(session, input)?),
        Question::Derivation(choice) => to_string(&trees::derivation(session, choice)?),
        Question::Table(choice) => to_string(&worked::table(session, choice)?),
        Question::Steps(choice) => to_string(&worked::steps(session, choice)?),
        Question::Facts => to_string(&language::facts(session)),
        Question::Samples { length, seed } => {
            to_string(&language::samples(session, *length, *seed)?)
        }
        Question::Ambiguity { .. } => {
            to_string(&searches::ambiguity(session, question.search_time())?)
        }
        Question::Compare { second, .. } => {
            to_string(&searches::compare(session, second, question.search_time())?)
        }
        Question::Export { subject, format } => {
            let text = match subject {
                Subject::Tree(choice) => trees::export_tree(session, choice, *format),
                Subject::Derivation(choice) => trees::export_derivation(session, choice),
                Subject::Table(choice) => worked::export_table(session, choice, *format),
                Subject::Steps(choice) => worked::export_steps(session, choice, *format),
            };
            to_string(&json!({ "text": text? }))
        }
    }?)
}

/// An error with its causes. The library's errors already end in theirs.
fn words(error: &anyhow::Error) -> String {
    error.chain().map(ToString::to_string).fold(String::new(), |said, cause| match said.as_str() {
        "" => cause,
        _ if said.contains(&cause) => said,
        _ => format!("{said}: {cause}"),
    })
}
