//! Runs the engines, changing from one to the other, until the viable prefix is known.

use std::sync::atomic::Ordering;

use kasami_limits::{Budget, Limit, LimitError};

use super::choice::{Choice, Job, WIDE_GRAMMAR};
use super::scan::{Scan, ScanEnd};
use super::shared::Scratch;
use super::steps::{Element, Rest};
use super::window::Window;
use crate::earley::Machine;
use crate::next_step::NextStep;
use crate::tables::Class;
use crate::{Engine, Error, Outcome, Recognizer, cyk};

/// How much a caller wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Verdict,
    PlaceIfRejected,
    Place,
}

/// The end of the longest prefix that a sentence starts with.
pub(super) struct Frontier<'i> {
    /// An index in the window.
    pub(super) place: usize,
    /// What follows, or `None` for a step that continues no sentence.
    pub(super) rest: Option<Rest<'i>>,
    pub(super) is_sentence: bool,
    /// What may come next, if CYK found that out. Else the Earley machine stands there.
    pub(super) expected: Option<Vec<NextStep>>,
}

/// The state of one input. It borrows its memory from the recognizer, and gives it back in `close`.
pub(crate) struct Run {
    scratch: Box<Scratch>,
    /// Earley's index in the window, once it has begun.
    scanned: Option<usize>,
    choice: Choice,
    cyk_fits: bool,
    engine: Engine,
    reason: &'static str,
}

impl Run {
    pub(crate) fn open(recognizer: &Recognizer) -> Self {
        let (engine, reason) = match recognizer.engine {
            Engine::Auto => (Engine::Earley, "its work stayed below what CYK would take"),
            named => (named, "it was asked for"),
        };
        let scratch = recognizer.shared.pool.take();
        Self { scratch, scanned: None, choice: Choice::default(), cyk_fits: true, engine, reason }
    }

    pub(crate) fn close(mut self, recognizer: &Recognizer) {
        if (self.scratch.classes.capacity() * size_of::<Class>()) as u64
            > recognizer.limits.get(Limit::Cache)
        {
            self.scratch.classes = Vec::new();
        }
        recognizer.shared.pool.put(self.scratch);
    }

    pub(crate) fn outcome(&self, result: Result<(), Error>) -> Outcome {
        let peak_memory = match self.engine {
            Engine::Cyk => self.scratch.table.peak_memory(),
            _ => self.scratch.machine.as_ref().map_or(0, Machine::memory),
        };
        Outcome { result, engine: self.engine, reason: self.reason, peak_memory }
    }

    /// The elements of the window that Earley has read.
    pub(super) fn scanned(&self) -> usize {
        self.scanned.unwrap_or(0)
    }

    /// Notes that the window no longer holds what Earley has read.
    pub(super) fn forget_scanned(&mut self) {
        self.scanned = Some(0);
    }

    pub(super) fn frontier<'i, T: Element>(
        &mut self,
        recognizer: &Recognizer,
        window: Window<'i, T>,
        detail: Detail,
        budget: &Budget<'_>,
    ) -> Result<Frontier<'i>, LimitError> {
        loop {
            if let Some(frontier) = self.by_earley(recognizer, window, budget)? {
                return Ok(frontier);
            }
            if recognizer.engine == Engine::Cyk {
                return self.by_cyk(recognizer, window, detail, budget);
            }
            let patience = self.choice.patience(job(recognizer, window));
            let trial = budget.limits_within(patience);
            let error = match self.by_cyk(recognizer, window, detail, &Budget::new(&trial)) {
                Ok(frontier) => return Ok(frontier),
                Err(error) => error,
            };
            budget.check()?;
            self.engine = Engine::Earley;
            if error.limit() == Some(Limit::Time) {
                self.choice.cyk_outlasted(patience);
                self.reason = "CYK took longer than Earley promised to";
            } else {
                self.cyk_fits = false;
                self.reason = "the CYK table would pass the memory limit";
            }
        }
    }

    /// Lets Earley read the window, unless CYK is or becomes the better engine.
    pub(super) fn by_earley<'i, T: Element>(
        &mut self,
        recognizer: &Recognizer,
        window: Window<'i, T>,
        budget: &Budget<'_>,
    ) -> Result<Option<Frontier<'i>>, LimitError> {
        if recognizer.engine == Engine::Cyk {
            return Ok(None);
        }
        let may_change =
            recognizer.engine == Engine::Auto && self.cyk_fits && window.base.offset == 0;
        let job = job(recognizer, window);
        loop {
            if may_change && let Some(reason) = self.choice.case_for_cyk(job) {
                if self.scanned.is_some() && !job.earley_has_lost {
                    recognizer.shared.earley_has_lost.store(true, Ordering::Relaxed);
                }
                (self.engine, self.reason) = (Engine::Cyk, reason);
                return Ok(None);
            }
            let allowance = if may_change { self.choice.allowance(job) } else { u64::MAX };
            let end = self.scan(recognizer, window, allowance, budget)?;
            let (place, machine) = (self.scanned(), self.machine());
            let rest = match end {
                ScanEnd::Before(rest) => Some(rest),
                ScanEnd::Dead => None,
                ScanEnd::Paused => {
                    let work = machine.work();
                    self.choice.mark(place, work);
                    continue;
                }
            };
            let is_sentence = machine.is_sentence();
            if self.engine == Engine::Cyk {
                (self.engine, self.reason) = (Engine::Earley, "the input grew too long for CYK");
            }
            return Ok(Some(Frontier { place, rest, is_sentence, expected: None }));
        }
    }

    fn scan<'i, T: Element>(
        &mut self,
        recognizer: &Recognizer,
        window: Window<'i, T>,
        allowance: u64,
        budget: &Budget<'_>,
    ) -> Result<ScanEnd<'i>, LimitError> {
        let shared = &*recognizer.shared;
        let Scratch { machine, classes, .. } = &mut *self.scratch;
        let machine = match machine {
            Some(warm) => warm,
            none => none.insert(Machine::new(shared.earley(budget.limits())?.clone())),
        };
        if self.scanned.is_none() {
            machine.begin(recognizer.start_nonterminal(), budget)?;
        }
        let place = self.scanned.get_or_insert(0);
        Scan { machine, classes, shared, budget }.advance(window, place, allowance)
    }

    /// The Earley machine, after a scan.
    pub(super) fn machine(&mut self) -> &mut Machine {
        self.scratch.machine.as_mut().expect("a scan makes the machine")
    }

    pub(super) fn by_cyk<'i, T: Element>(
        &mut self,
        recognizer: &Recognizer,
        window: Window<'i, T>,
        detail: Detail,
        budget: &Budget<'_>,
    ) -> Result<Frontier<'i>, LimitError> {
        let (shared, start) = (&*recognizer.shared, recognizer.start_nonterminal());
        let (program, options) = (shared.cyk(budget.limits())?, cyk::Options::default());
        let Scratch { table, classes, .. } = &mut *self.scratch;
        let (steps, rest) = T::split(window.input, window.is_last, shared);
        classes.clear();
        budget.reserve(classes, steps.len())?;
        steps.classify(&shared.tables.alphabet, classes);

        let is_whole = rest == Rest::Nothing;
        let unplaced = |is_sentence| {
            let (place, expected) = (steps.len(), Some(Vec::new()));
            Ok(Frontier { place, rest: Some(rest), is_sentence, expected })
        };
        let prefix = match detail {
            Detail::Verdict => {
                return unplaced(
                    is_whole && program.recognize(table, start, classes, &options, budget)?,
                );
            }
            Detail::PlaceIfRejected if is_whole => {
                match program.rejection(table, start, classes, &options, budget)? {
                    Some(prefix) => prefix,
                    None => return unplaced(true),
                }
            }
            _ => program.prefix(table, start, classes, &options, budget)?,
        };
        Ok(Frontier {
            place: steps.offset_of(prefix.viable, &shared.tables.alphabet),
            rest: (prefix.viable == classes.len()).then_some(rest),
            is_sentence: prefix.is_sentence,
            expected: Some(prefix.expected),
        })
    }
}

fn job<T: Element>(recognizer: &Recognizer, window: Window<'_, T>) -> Job {
    let (length, grammar_size) = (window.input.len(), recognizer.shared.size);
    Job {
        earley_has_lost: recognizer.shared.earley_has_lost.load(Ordering::Relaxed),
        grammar_size,
        length,
        steps: match grammar_size >= WIDE_GRAMMAR {
            true => T::count_steps(window.input, recognizer.unit()),
            false => length / T::per_step(recognizer.unit()),
        },
    }
}
