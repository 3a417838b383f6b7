//! Inputs of doubling length: beginnings of a file, or random sentences.

use std::iter;
use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use kasami::explore::Explorer;
use kasami::notation::Loaded;
use kasami::{Limit, Limits};
use kasami_limits::Budget;

use crate::commands::bench::Args;
use crate::console;

const LONGEST_SENTENCE: usize = 65_536;
/// Drawing one sentence may take this long, or as long as a run if that is more.
const DRAW_MILLIS: u64 = 2_000;

/// Inputs by rising length, which is counted in the grammar's unit.
#[derive(Default)]
pub(super) struct Inputs {
    text: Vec<u8>,
    parts: Vec<(usize, Range<usize>)>,
}

impl Inputs {
    pub(super) fn new(args: &Args, loaded: &Loaded, limits: &Limits) -> Result<Self> {
        if let Some(why) = Explorer::new().unit(args.unit.unit(loaded)).why_empty(loaded.grammar())
        {
            bail!("the language is empty: {why}");
        }
        if args.input.is_given() {
            Self::beginnings(args, loaded, limits)
        } else {
            Self::sentences(args, loaded, limits)
        }
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (usize, &[u8])> {
        self.parts.iter().map(|(length, range)| (*length, &self.text[range.clone()]))
    }

    fn beginnings(args: &Args, loaded: &Loaded, limits: &Limits) -> Result<Self> {
        let is_one = args.input.origins().len() == 1 && !args.input.lines;
        ensure!(is_one, "`kasami bench` takes one whole input");
        let recognizer = args.unit.compile(loaded, limits)?;
        let mut text = Vec::new();
        args.input.for_each(&recognizer, limits, |input| {
            text = input.bytes.to_vec();
            Ok(())
        })?;

        let spans =
            || recognizer.unit().steps(&text).context("the input needs --encoding or --bytes");
        let all = spans()?.count();
        ensure!(all > 0, "the input is empty");
        let last = args.max_length.map_or(all, |most| all.min(most.get()));
        let (mut spans, mut passed) = (spans()?, 0);
        let parts = doubling(args.min_length.get(), last).map(move |length| {
            let end = spans.nth(length - passed - 1).expect("no length passes the whole").end;
            passed = length;
            (length, 0..end)
        });
        Ok(Self { parts: parts.collect(), text })
    }

    fn sentences(args: &Args, loaded: &Loaded, limits: &Limits) -> Result<Self> {
        let patience = limits.clone().with(Limit::Time, args.max_run_millis().max(DRAW_MILLIS));
        let explorer = Explorer::new().unit(args.unit.unit(loaded)).limits(patience);
        let mut sampler = explorer.seed(args.seed).sampler(loaded.grammar())?;
        let first = args.min_length.get();
        let last = args.max_length.map_or(LONGEST_SENTENCE.max(first), Into::into);
        let mut inputs = Self::default();
        for wanted in doubling(first, last) {
            if inputs.parts.last().is_some_and(|(length, _)| *length >= wanted) {
                continue;
            }
            let length = sampler.next_length(wanted);
            let sentence = match length.and_then(|n| n.map_or(Ok(None), |n| sampler.sample(n))) {
                Ok(Some(sentence)) => sentence,
                Ok(None) => break,
                Err(error) => {
                    Budget::new(limits).check()?;
                    let problem = format!(
                        "cannot draw a sentence of length {wanted}: {error}; give a FILE, or \
                         raise --max-run or --max-memory"
                    );
                    ensure!(!inputs.parts.is_empty(), problem);
                    console::warning(problem);
                    break;
                }
            };
            let start = inputs.text.len();
            inputs.text.extend(sentence.as_bytes());
            inputs.parts.push((sentence.len(), start..inputs.text.len()));
        }
        ensure!(!inputs.parts.is_empty(), "every sentence is shorter than --min-length");
        Ok(inputs)
    }
}

/// `first`, doubled again and again, and then `last`.
fn doubling(first: usize, last: usize) -> impl Iterator<Item = usize> {
    let doubled = iter::successors(Some(first), |length| length.checked_mul(2));
    doubled.take_while(move |&length| length < last).chain([last])
}
