//! All that `kasami parse` shows of an input: trees, their number or weights, derivations or the CYK
//! table.
//!
//! ```
//! use kasami::notation::{Reader, Source};
//! use kasami_render::parse::{Presenter, Request};
//! use kasami_render::Input;
//!
//! let loaded = Reader::new().read(&[Source::new("grammar", "S -> SS | a")])?;
//! let recognizer = kasami::Compiler::new().compile(loaded.grammar())?;
//! let mut request = Request::default();
//! request.count = true;
//!
//! let presenter = Presenter::new(&loaded, &recognizer, request, &kasami::Limits::new())?;
//! let mut out = Vec::new();
//! presenter.answer(Input::new("input", b"aaaa"))?.write(&mut out, false)?;
//! assert_eq!(out, b"5\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod json;
mod request;
mod text;
mod weights;

use std::io::{self, Write};

use kasami::explore::SententialForms;
use kasami::notation::Loaded;
use kasami::{Count, Forest, Limits, Recognizer, Recovered, Rejection, Tree};
pub use request::{Format, Request, Show};

use self::weights::Weighing;
use crate::table::{Table, Tables};
use crate::{Error, Explainer, Input, Labels, Numbering};

/// Answers one [`Request`] for the inputs of one grammar.
#[derive(Debug)]
pub struct Presenter<'a> {
    request: Request,
    limits: Limits,
    recognizer: &'a Recognizer,
    explainer: Explainer<'a>,
    labels: Labels,
    numbering: Option<Numbering>,
    tables: Option<Tables>,
    caveat: Option<&'static str>,
}

/// What one input came to.
#[derive(Debug)]
pub struct Answer<'a> {
    presenter: &'a Presenter<'a>,
    input: Input<'a>,
    verdict: Result<(), Rejection>,
    /// Of a sentence, unless the weights answer all that was requested.
    forest: Option<Forest<'a>>,
    /// With `recover`, what a rejected input came to.
    recovered: Option<Recovered<'a>>,
    count: Option<Count>,
    weighing: Weighing<'a>,
    table: Option<Table<'a>>,
}

impl<'a> Presenter<'a> {
    /// `recognizer` is the one that was compiled from `loaded`.
    pub fn new(
        loaded: &'a Loaded,
        recognizer: &'a Recognizer,
        request: Request,
        limits: &Limits,
    ) -> Result<Self, Error> {
        request.check()?;
        let unit = recognizer.unit();
        let tables = (request.show == Some(Show::Table))
            .then(|| Tables::new(loaded, unit, request.method, limits));
        Ok(Self {
            tables: tables.transpose()?,
            caveat: (request.best || request.inside)
                .then(|| weights::caveat(loaded.grammar()))
                .flatten(),
            numbering: request.rule_numbers.then(|| Numbering::new(loaded)),
            request,
            limits: limits.clone(),
            recognizer,
            explainer: Explainer::new(loaded, recognizer),
            labels: Labels::new(loaded.notation(), unit),
        })
    }

    /// For a recognizer that was compiled from the grammar's sentential `forms`, which have no table.
    pub fn sentential(self, forms: &'a SententialForms) -> Result<Self, Error> {
        if self.tables.is_some() {
            return Err(Error::refusal("--sentential does not go with --show table"));
        }
        let explainer = Explainer::of(forms.grammar(), self.recognizer);
        Ok(Self { explainer, labels: self.labels.sentential(forms), ..self })
    }

    /// A note for the reader that holds for every input.
    pub fn caveat(&self) -> Option<&str> {
        self.caveat
    }

    /// Parses an input. A rejection is an answer too.
    pub fn answer(&'a self, input: Input<'a>) -> Result<Answer<'a>, Error> {
        let table = self.tables.as_ref().map(|tables| tables.fill(input.bytes));
        let table = table.transpose()?.flatten();
        let (request, recognizer) = (&self.request, self.recognizer);
        let forest = request.wants_forest().then(|| recognizer.parse(input.bytes)).transpose();
        let weigh = |forest| Ok((forest, Weighing::new(recognizer, input.bytes, request)?));
        let (verdict, (forest, weighing)) = match forest.and_then(weigh) {
            Ok(found) => (Ok(()), found),
            Err(kasami::Error::Rejected(rejection)) => (Err(rejection), Default::default()),
            Err(error) => return Err(error.into()),
        };
        let count = forest.as_ref().filter(|_| request.count).map(Forest::count).transpose()?;
        let recovers = request.recover && verdict.is_err();
        let recovered = match recovers.then(|| self.recognizer.recover(input.bytes)).transpose() {
            // A grammar without sentences has no repair.
            Err(kasami::Error::Rejected(_)) => None,
            recovered => recovered?,
        };
        Ok(Answer { presenter: self, input, verdict, recovered, count, weighing, forest, table })
    }
}

impl<'a> Answer<'a> {
    /// Whether the input is a sentence.
    pub fn is_accepted(&self) -> bool {
        self.verdict.is_ok()
    }

    /// Whether there is anything to [`write`](Self::write). A rejected input has no tree to draw.
    pub fn has_output(&self) -> bool {
        let takes_any = matches!(self.presenter.request.format, Format::Text | Format::Json);
        takes_any || self.has_trees() || self.table.is_some()
    }

    /// Writes what was requested, each tree as soon as it is built. It returns a note for the
    /// reader if the input has more trees than the one that is shown, or if the format has no room
    /// for their weights.
    pub fn write(&self, out: &mut dyn Write, colour: bool) -> Result<Option<String>, Error> {
        match self.presenter.request.format {
            Format::Json => self.write_json(out).map(|()| None),
            _ => self.write_for_people(out, colour),
        }
    }

    /// Explains a rejection that has no place in the output, which is a number or a picture.
    /// Otherwise it writes nothing.
    pub fn write_aside(&self, out: &mut dyn Write, colour: bool) -> io::Result<()> {
        match &self.verdict {
            Err(why) if !self.presenter.request.has_room_for_rejection() => {
                self.write_rejection(out, colour, why)
            }
            _ => Ok(()),
        }
    }

    fn write_rejection(
        &self,
        out: &mut dyn Write,
        colour: bool,
        why: &Rejection,
    ) -> io::Result<()> {
        let explainer = &self.presenter.explainer;
        match &self.recovered {
            Some(recovered) => explainer.write_errors(out, colour, &self.input, &recovered.errors),
            None => explainer.write(out, colour, &self.input, why),
        }
    }

    fn has_trees(&self) -> bool {
        self.verdict.is_ok() || self.recovered.is_some()
    }

    /// Visits the trees that were asked for with their indices, and the best with the logarithms of
    /// their weights.
    fn for_each_tree(
        &self,
        mut visit: impl FnMut(u64, &Tree<'a>, Option<f64>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Presenter { request, recognizer, .. } = self.presenter;
        if let Some(recovered) = &self.recovered {
            return visit(0, &recovered.tree, None);
        }
        if request.best && self.is_accepted() {
            let count = request.trees.unwrap_or(1);
            return self.weighing.for_each_tree((recognizer, self.input.bytes), count, visit);
        }
        let Some(forest) = &self.forest else { return Ok(()) };
        match request.trees {
            // Unlike further trees, the first needs no forest.
            None | Some(1) => visit(0, &forest.tree()?, None),
            Some(count) => (0..count)
                .zip(forest.trees())
                .try_for_each(|(index, tree)| visit(index, &tree?, None)),
        }
    }

    fn count(&self) -> String {
        self.count.as_ref().map_or_else(|| "0".to_owned(), Count::to_string)
    }
}
