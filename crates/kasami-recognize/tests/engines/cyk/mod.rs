//! The CYK engine, in every configuration, against the plain oracle and enumeration.

mod cases;
mod inputs;
mod limits;
mod prefixes;
mod verdicts;

use std::fmt::Debug;
use std::sync::LazyLock;

use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_limits::Budget;
use kasami_recognize::cyk::{Kernel, Layout, Options, Program, Scratch};
use kasami_recognize::tables::{Alphabet, Class, Rules, Tables};
use kasami_recognize::{LimitError, Limits, NextStep};
use kasami_testkit::sketch;
use rayon::{ThreadPool, ThreadPoolBuilder};

static POOLS: LazyLock<[ThreadPool; 2]> = LazyLock::new(|| {
    [1, 3].map(|threads| ThreadPoolBuilder::new().num_threads(threads).build().unwrap())
});

/// A viable prefix, with the classes that may follow it.
#[derive(Debug, PartialEq)]
struct Prefix {
    viable: usize,
    expected: Vec<Class>,
    is_sentence: bool,
}

/// A grammar that is ready for CYK. All its runs share one scratch.
struct Subject {
    alphabet: Alphabet,
    rules: Rules,
    program: Program,
    start: u32,
    scratch: Scratch,
}

impl Subject {
    fn new(grammar: &Grammar) -> Self {
        let Tables { alphabet, rules, .. } = Compiler::new().lowered(grammar).unwrap();
        Self {
            alphabet,
            program: Program::new(&rules, &Limits::new()).unwrap(),
            start: rules.starts[0],
            rules,
            scratch: Scratch::default(),
        }
    }

    fn of(text: &str) -> Self {
        Self::new(&sketch(text))
    }

    fn classes(&self, text: &str) -> Vec<Class> {
        self.alphabet.classify(text.as_bytes())
    }

    fn try_recognize(
        &mut self,
        text: &str,
        options: &Options,
        limits: &Limits,
    ) -> Result<bool, LimitError> {
        let input = self.classes(text);
        self.program.recognize(&mut self.scratch, self.start, &input, options, &Budget::new(limits))
    }

    fn try_prefix(
        &mut self,
        text: &str,
        options: &Options,
        limits: &Limits,
    ) -> Result<Prefix, LimitError> {
        let input = self.classes(text);
        let (scratch, budget) = (&mut self.scratch, &Budget::new(limits));
        let prefix = self.program.prefix(scratch, self.start, &input, options, budget)?;
        let is_accepted = prefix.is_sentence && prefix.viable == input.len();
        let rejection = self.program.rejection(scratch, self.start, &input, options, budget)?;
        assert_eq!(rejection.as_ref(), (!is_accepted).then_some(&prefix), "{text}");
        let expected = NextStep::classes(&prefix.expected, &self.rules);
        Ok(Prefix { viable: prefix.viable, expected, is_sentence: prefix.is_sentence })
    }

    /// The verdict with the default options.
    fn accepts(&mut self, text: &str) -> bool {
        self.try_recognize(text, &Options::default(), &Limits::new()).unwrap()
    }

    /// The verdict, if all configurations agree on it.
    fn verdict(&mut self, text: &str) -> Result<bool, String> {
        unanimous(text, |options| self.try_recognize(text, options, &Limits::new()).unwrap())
    }

    /// The viable prefix, if all configurations agree on it.
    fn prefix(&mut self, text: &str) -> Result<Prefix, String> {
        unanimous(text, |options| self.try_prefix(text, options, &Limits::new()).unwrap())
    }
}

/// Every layout, with every kernel that it can use.
fn all_options() -> Vec<Options> {
    let with = |layout| Options::default().with_layout(layout);
    let tiled = Kernel::available().into_iter().flat_map(|kernel| {
        [Layout::Tiles512, Layout::Tiles2048].map(|layout| with(layout).with_kernel(kernel))
    });
    [Layout::Tiles64, Layout::Wide].map(with).into_iter().chain(tiled).collect()
}

/// Runs with all options, and on one and several threads if `text` is long enough to use them.
fn unanimous<T: PartialEq + Debug + Send>(
    text: &str,
    mut run: impl FnMut(&Options) -> T + Send,
) -> Result<T, String> {
    let mut answers = Vec::new();
    for (index, options) in all_options().into_iter().enumerate() {
        // The first has the smallest tiles, which are always shared.
        if text.len() >= if index == 0 { 64 } else { 1000 } {
            answers
                .extend(POOLS.iter().map(|pool| (pool.install(|| run(&options)), options.clone())));
        } else {
            answers.push((run(&options), options));
        }
    }
    let (answer, options) = answers.swap_remove(0);
    match answers.iter().find(|other| other.0 != answer) {
        Some(other) => Err(format!("{text:?} gives {answer:?} with {options:?}, but {other:?}")),
        None => Ok(answer),
    }
}

fn expect<T: PartialEq + Debug>(text: &str, found: T, expected: T) -> Result<(), String> {
    if found == expected {
        Ok(())
    } else {
        Err(format!("{text:?} gives {found:?}, not {expected:?}"))
    }
}
