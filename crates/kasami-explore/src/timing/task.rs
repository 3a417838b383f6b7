//! The work that is timed.

use kasami_recognize::{Engine, Error, Recognizer};

/// The work that is timed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Task {
    /// The verdict of this engine, without the place of a rejection.
    Recognize(Engine),
    /// The tree with the greatest weight.
    Best,
    /// The sum of the weights of all trees.
    Inside,
}

pub(super) struct Outcome {
    pub(super) is_accepted: bool,
    pub(super) peak_memory: u64,
}

impl Task {
    /// The engine's name, `best` or `inside`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Recognize(engine) => engine.name(),
            Self::Best => "best",
            Self::Inside => "inside",
        }
    }

    /// Whether the number of threads makes a difference to it.
    pub fn uses_threads(self) -> bool {
        self != Self::Recognize(Engine::Earley)
    }

    /// Makes the first call, which lays out what the task needs of the grammar.
    pub(super) fn prepare(self, mut recognizer: Recognizer) -> Recognizer {
        if let Self::Recognize(engine) = self {
            recognizer = recognizer.with_engine(engine);
        }
        self.repeat(&recognizer, b"");
        recognizer
    }

    /// A rejection is an outcome, and no error.
    pub(super) fn run(self, recognizer: &Recognizer, input: &[u8]) -> Result<Outcome, Error> {
        let mut peak_memory = 0;
        let result = match self {
            Self::Recognize(_) => {
                let outcome = recognizer.run(input);
                peak_memory = outcome.peak_memory();
                outcome.into_result()
            }
            Self::Best => recognizer.best_trees(input).and_then(|mut trees| {
                trees.next().transpose()?;
                peak_memory = trees.memory();
                Ok(())
            }),
            Self::Inside => recognizer
                .inside_with(input, Default::default())
                .map(|(_, held)| peak_memory = held),
        };
        match result {
            Ok(()) => Ok(Outcome { is_accepted: true, peak_memory }),
            Err(Error::Rejected(_)) => Ok(Outcome { is_accepted: false, peak_memory }),
            Err(other) => Err(other),
        }
    }

    /// The same work for its time alone. Recognition does not look for the place of a rejection.
    pub(super) fn repeat(self, recognizer: &Recognizer, input: &[u8]) -> bool {
        match self {
            Self::Recognize(_) => recognizer.is_match(input),
            Self::Best => recognizer.best(input).is_ok(),
            Self::Inside => recognizer.inside(input).is_ok(),
        }
    }
}
