//! A compiled grammar, ready for input.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use kasami_limits::Limits;

use crate::run::{Buffered, Goal, Run, Shared, Window};
use crate::tables::{Class, Tables};
use crate::{Engine, Error, Outcome, Stream, Unit};

/// Tokens are taken from their iterator this many at a time.
const TOKEN_BATCH: usize = 1024;

/// Decides whether inputs are sentences of one grammar. `kasami::Compiler` makes one, and so does
/// generated code.
///
/// It gets faster with use, because each thread keeps what the engines have learnt. Threads may
/// share one recognizer without waiting for each other, and a clone shares all that is kept.
/// CYK runs on the current `rayon` pool.
///
/// ```
/// let grammar = kasami::notation::read("S -> aSb | ε")?;
/// let recognizer = kasami::Compiler::new().compile(&grammar)?;
/// assert!(recognizer.is_match("aabb"));
///
/// let error = recognizer.recognize("aaba").unwrap_err();
/// let rejection = error.rejection().unwrap();
/// assert_eq!(rejection.column(), 4);
/// assert_eq!(rejection.expected(), [r#""b""#]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Recognizer {
    pub(crate) shared: Arc<Shared>,
    pub(crate) engine: Engine,
    pub(crate) limits: Limits,
    pub(crate) max_errors: usize,
    /// An index in the starts of the tables.
    start: usize,
}

impl Recognizer {
    /// The errors after which recovery stops by default.
    pub const MAX_ERRORS: usize = 100;

    #[doc(hidden)]
    pub fn from_tables(tables: Tables) -> Self {
        let shared = Arc::new(Shared::new(tables));
        Self {
            shared,
            engine: Engine::Auto,
            limits: Limits::new(),
            max_errors: Self::MAX_ERRORS,
            start: 0,
        }
    }

    /// Uses this engine. The default is [`Engine::Auto`].
    #[must_use]
    pub fn with_engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Makes `auto` quick to leave Earley, so that short inputs test the change of engine.
    #[doc(hidden)]
    #[must_use]
    pub fn with_short_trials(self) -> Self {
        self.shared.earley_has_lost.store(true, Ordering::Relaxed);
        self
    }

    /// Runs each call under these limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Has [`syntax_errors`](Self::syntax_errors) and [`recover`](Self::recover) stop after so
    /// many errors, but at least one.
    #[must_use]
    pub fn with_max_errors(mut self, count: usize) -> Self {
        self.max_errors = count.max(1);
        self
    }

    /// Starts at another rule, or gives `None` if it was not compiled as a start.
    pub fn with_start(mut self, name: &str) -> Option<Self> {
        let rules = &self.shared.tables.rules;
        let mut names = rules.starts.iter().map(|&start| &rules.nonterminals[start as usize].name);
        self.start = names.position(|known| known == name)?;
        Some(self)
    }

    /// What the input is made of.
    pub fn unit(&self) -> Unit {
        self.shared.tables.alphabet.unit
    }

    /// Whether a token, or a terminal that the start rules make use of, can match this character.
    #[doc(hidden)]
    pub fn can_match(&self, character: char) -> bool {
        let Tables { alphabet, rules, lexer, .. } = &self.shared.tables;
        let Some(lexer) = lexer else { return rules.uses_class(alphabet.class_of_char(character)) };
        let mut ranges = lexer.patterns.nfa.sets.iter().flatten();
        ranges.any(|&(first, last)| (first..=last).contains(&character.into()))
    }

    /// Whether `input` is a sentence. It is also `false` if a limit is reached:
    /// [`recognize`](Self::recognize) tells the two apart.
    pub fn is_match(&self, input: impl AsRef<[u8]>) -> bool {
        self.matches(Window::whole(input.as_ref()))
    }

    /// Accepts `input` if it is a sentence.
    ///
    /// # Errors
    /// The first place where no sentence can continue, or the limit that was reached.
    pub fn recognize(&self, input: impl AsRef<[u8]>) -> Result<(), Error> {
        self.run(input).result
    }

    /// Like [`recognize`](Self::recognize), and also tells which engine ran and why.
    pub fn run(&self, input: impl AsRef<[u8]>) -> Outcome {
        self.judge(Window::whole(input.as_ref()))
    }

    /// Accepts `tokens` if they are a sentence of a grammar compiled for [`Unit::Words`].
    ///
    /// # Errors
    /// As for [`recognize`](Self::recognize). The offset of a rejection is the token's index.
    pub fn recognize_tokens(
        &self,
        tokens: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<(), Error> {
        let alphabet = &self.shared.tables.alphabet;
        self.recognize_classes(tokens.into_iter().map(|word| alphabet.class_of_word(word.as_ref())))
    }

    #[doc(hidden)]
    pub fn recognize_classes(&self, classes: impl IntoIterator<Item = Class>) -> Result<(), Error> {
        let (mut classes, mut batch) = (classes.into_iter(), Vec::new());
        let mut input = Buffered::new(self);
        loop {
            batch.clear();
            batch.extend(classes.by_ref().take(TOKEN_BATCH));
            input.feed(&batch)?;
            if batch.len() < TOKEN_BATCH {
                return input.finish(Goal::Sentence).result;
            }
        }
    }

    /// Starts an input that arrives in chunks.
    pub fn stream(&self) -> Stream {
        Stream::new(self)
    }

    pub(crate) fn matches(&self, window: Window<'_, u8>) -> bool {
        let input = window.input;
        if let Some(lexer) = self.lexer() {
            return self.matches_tokens(lexer, input);
        }
        self.by_dfa(input)
            .unwrap_or_else(|| self.with_run(|run| run.is_sentence(self, window)) == Ok(true))
    }

    pub(crate) fn judge(&self, window: Window<'_, u8>) -> Outcome {
        let input = window.input;
        if let Some(lexer) = self.lexer() {
            return self.judge_tokens(lexer, input);
        }
        if self.by_dfa(input) == Some(true) {
            let reason = "the grammar is regular, so its whole automaton was built ahead";
            return Outcome { result: Ok(()), engine: Engine::Earley, reason, peak_memory: 0 };
        }
        self.with_run(|run| {
            let result = run.judge(self, window, Goal::Sentence);
            run.outcome(result)
        })
    }

    fn by_dfa(&self, input: &[u8]) -> Option<bool> {
        let dfa = self.shared.tables.dfas.get(self.start)?.as_ref()?;
        (self.engine == Engine::Auto).then(|| dfa.is_match(input))
    }

    pub(crate) fn with_run<A>(&self, work: impl FnOnce(&mut Run) -> A) -> A {
        let mut run = Run::open(self);
        let answer = work(&mut run);
        run.close(self);
        answer
    }

    pub(crate) fn start_nonterminal(&self) -> u32 {
        self.shared.tables.rules.starts[self.start]
    }
}

impl fmt::Debug for Recognizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start = &self.shared.tables.rules.nonterminals[self.start_nonterminal() as usize];
        f.debug_struct("Recognizer")
            .field("start", &start.name)
            .field("unit", &self.unit())
            .field("engine", &self.engine)
            .finish_non_exhaustive()
    }
}
