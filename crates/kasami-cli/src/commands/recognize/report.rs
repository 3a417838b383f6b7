//! What some inputs came to, kept until it is their turn to be printed.

use std::io::Write;

use anyhow::Result;
use kasami::{Limit, LimitError};

use crate::console;
use crate::output::Output;
use crate::status::{self, Status};

#[derive(Default)]
pub(super) struct Report {
    /// For standard output.
    pub(super) text: Vec<u8>,
    pub(super) status: Status,
    /// For standard error, each with the length of the `text` that comes before it.
    asides: Vec<(usize, Aside)>,
    reached: Vec<Limit>,
}

enum Aside {
    Note(String),
    Failure(anyhow::Error),
}

impl Report {
    pub(super) fn note(&mut self, note: String) {
        self.asides.push((self.text.len(), Aside::Note(note)));
    }

    /// Records that an input has no answer.
    pub(super) fn fail(&mut self, error: anyhow::Error) {
        self.status = Status::NoAnswer;
        let limit = status::limit_in(&error).and_then(LimitError::limit);
        self.reached.extend(limit.filter(|&limit| !self.has_reached(limit)));
        self.asides.push((self.text.len(), Aside::Failure(error)));
    }

    pub(super) fn has_reached(&self, limit: Limit) -> bool {
        self.reached.contains(&limit)
    }

    /// Prints it. Reaching the time limit is an error, since no later input would fare better.
    pub(super) fn print(self, out: &mut Output) -> Result<()> {
        let mut printed = 0;
        for (position, aside) in self.asides {
            out.write_all(&self.text[printed..position])?;
            out.flush()?;
            printed = position;
            match aside {
                Aside::Note(note) => console::note(note),
                Aside::Failure(error) if is_timeout(&error) => return Err(error),
                Aside::Failure(error) => status::report(&error),
            }
        }
        Ok(out.write_all(&self.text[printed..])?)
    }
}

fn is_timeout(error: &anyhow::Error) -> bool {
    status::limit_in(error).and_then(LimitError::limit) == Some(Limit::Time)
}
