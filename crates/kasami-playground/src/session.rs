//! A grammar that was read, with the limits of the current request.

use std::cell::OnceCell;

use anyhow::Result;
use kasami::explore::{Explorer, SententialForms};
use kasami::notation::{Loaded, ReadError, Reader, Source};
use kasami::{Compiler, Grammar, Limits, Recognizer, Unit};
use kasami_render::Labels;

use crate::request::Setup;

pub(crate) struct Session {
    pub(crate) setup: Setup,
    pub(crate) loaded: Loaded,
    pub(crate) limits: Limits,
    forms: Option<SententialForms>,
    recognizer: OnceCell<Recognizer>,
}

impl Session {
    /// Goes on with the `last` session if its setup is the same, and else reads the grammar.
    pub(crate) fn resume(
        last: Option<Self>,
        setup: Setup,
        limits: Limits,
    ) -> Result<Self, ReadError> {
        if let Some(last) = last.filter(|last| last.setup == setup) {
            return Ok(Self { limits, ..last });
        }
        let mut reader = reader(&setup, &limits);
        if let Ok(notation) = setup.notation.parse() {
            reader = reader.notation(notation);
        }
        if let Some(start) = given(&setup.start) {
            reader = reader.start(start);
        }
        let sources = setup.files.iter().map(|file| Source::new(&file.name, file.text.as_str()));
        let loaded = reader.read(&Vec::from_iter(sources))?;
        let forms = setup.sentential.then(|| SententialForms::of(&loaded));
        Ok(Self { setup, loaded, limits, forms, recognizer: OnceCell::new() })
    }

    /// Reads another grammar with the same settings, but in its own notation and from its own start.
    pub(crate) fn read_another(&self, text: &str) -> Result<Loaded, ReadError> {
        reader(&self.setup, &self.limits).read(&[Source::new("second grammar", text)])
    }

    /// The unit that was asked for, or else words if that is the default of any of these grammars.
    pub(crate) fn unit_for(&self, grammars: &[&Loaded]) -> Unit {
        match self.setup.unit.as_str() {
            "chars" => Unit::Text,
            "words" => Unit::Words,
            _ if grammars.iter().any(|loaded| loaded.is_over_words()) => Unit::Words,
            _ => Unit::Text,
        }
    }

    pub(crate) fn unit(&self) -> Unit {
        self.unit_for(&[&self.loaded])
    }

    /// The grammar that inputs are parsed with, which may let them name nonterminals.
    pub(crate) fn grammar_of_inputs(&self) -> &Grammar {
        self.forms.as_ref().map_or(self.loaded.grammar(), SententialForms::grammar)
    }

    pub(crate) fn recognizer(&self) -> Result<Recognizer> {
        if let Some(compiled) = self.recognizer.get() {
            return Ok(compiled.clone().with_limits(self.limits.clone()));
        }
        let compiler = Compiler::new().unit(self.unit()).limits(self.limits.clone());
        let compiled = compiler.compile(self.grammar_of_inputs())?;
        Ok(self.recognizer.get_or_init(|| compiled).clone())
    }

    /// The labels for the trees of [`recognizer`](Self::recognizer).
    pub(crate) fn labels(&self) -> Labels {
        let labels = Labels::new(self.loaded.notation(), self.unit());
        self.forms.as_ref().map_or(labels, |forms| labels.sentential(forms))
    }

    pub(crate) fn explorer(&self) -> Explorer {
        Explorer::new().unit(self.unit()).limits(self.limits.clone())
    }
}

fn reader(setup: &Setup, limits: &Limits) -> Reader {
    let reader = Reader::new().limits(limits.clone());
    let reader = reader.ignore_case(setup.ignore_case).precedence(!setup.no_precedence);
    let reader = given(&setup.epsilon).into_iter().fold(reader, Reader::epsilon);
    given(&setup.skip).into_iter().fold(reader, Reader::skip)
}

fn given(setting: &str) -> Option<&str> {
    Some(setting.trim()).filter(|setting| !setting.is_empty())
}
