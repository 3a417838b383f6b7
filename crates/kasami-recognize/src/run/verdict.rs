//! The answers that follow from the viable prefix.

use kasami_limits::{Budget, LimitError};

use super::driver::{Detail, Frontier, Run};
use super::expected::describe;
use super::steps::{Element, Rest};
use super::unfinished::{completions, may_end_in_space};
use super::window::Window;
use crate::next_step::NextStep;
use crate::{Error, Recognizer, Rejection, RejectionKind};

/// What an input has to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Sentence,
    Prefix,
}

impl Run {
    /// Whether the input is a sentence, without the cost of explaining why not.
    pub(crate) fn is_sentence<T: Element>(
        &mut self,
        recognizer: &Recognizer,
        window: Window<'_, T>,
    ) -> Result<bool, LimitError> {
        let budget = &Budget::new(&recognizer.limits);
        let frontier = self.frontier(recognizer, window, Detail::Verdict, budget)?;
        match frontier.rest {
            Some(Rest::Nothing) => Ok(frontier.is_sentence),
            Some(Rest::Unfinished(begun)) => {
                let Ok(word) = str::from_utf8(begun) else { return Ok(false) };
                if frontier.expected.is_some() {
                    let closed = Window { is_last: true, ..window };
                    return self
                        .by_cyk(recognizer, closed, Detail::Verdict, budget)
                        .map(|end| end.is_sentence);
                }
                let class = recognizer.shared.tables.alphabet.class_of_word(word);
                Ok(self.machine().peek(&[class], budget)?.is_some_and(|(_, ends)| ends))
            }
            _ => Ok(false),
        }
    }

    pub(crate) fn judge<T: Element>(
        &mut self,
        recognizer: &Recognizer,
        window: Window<'_, T>,
        goal: Goal,
    ) -> Result<(), Error> {
        let budget = &Budget::new(&recognizer.limits);
        let detail = if goal == Goal::Prefix { Detail::Place } else { Detail::PlaceIfRejected };
        let frontier = self.frontier(recognizer, window, detail, budget)?;
        if frontier.rest == Some(Rest::Nothing) && frontier.is_sentence {
            return Ok(());
        }
        let (steps, tables) = (self.next_steps(&frontier, budget)?, &recognizer.shared.tables);
        let expected = NextStep::classes(&steps, &tables.rules);
        let alphabet = &tables.alphabet;
        let is_viable = match frontier.rest {
            Some(Rest::Nothing) => !expected.is_empty(),
            Some(Rest::Unfinished(begun)) => {
                let has_sentence = frontier.is_sentence || !expected.is_empty();
                !completions(begun, &expected, alphabet).is_empty()
                    || has_sentence && may_end_in_space(begun, &expected, alphabet)
            }
            _ => false,
        };
        if goal == Goal::Prefix && is_viable {
            return Ok(());
        }
        let (kind, skipped) = match frontier.rest {
            Some(Rest::Nothing) => (RejectionKind::EndOfInput, 0),
            Some(Rest::Invalid(skipped)) => (RejectionKind::InvalidUtf8, skipped),
            _ => (RejectionKind::Unexpected, 0),
        };
        Err(Error::Rejected(Rejection {
            kind,
            place: T::pass(&window.input[..frontier.place + skipped], window.base, alphabet.unit),
            expected: describe(&expected, &steps, tables),
            token_length: None,
            could_end: frontier.is_sentence && skipped == 0,
        }))
    }

    /// What may come after the input, or finish the character or word that it ends in.
    pub(crate) fn expected<T: Element>(
        &mut self,
        recognizer: &Recognizer,
        window: Window<'_, T>,
    ) -> Result<Vec<String>, LimitError> {
        let budget = &Budget::new(&recognizer.limits);
        let frontier = self.frontier(recognizer, window, Detail::Place, budget)?;
        let (steps, tables) = (self.next_steps(&frontier, budget)?, &recognizer.shared.tables);
        let expected = NextStep::classes(&steps, &tables.rules);
        let expected = match frontier.rest {
            Some(Rest::Nothing) => expected,
            Some(Rest::Unfinished(begun)) => completions(begun, &expected, &tables.alphabet),
            _ => Vec::new(),
        };
        Ok(describe(&expected, &steps, tables))
    }

    fn next_steps(
        &mut self,
        frontier: &Frontier<'_>,
        budget: &Budget<'_>,
    ) -> Result<Vec<NextStep>, LimitError> {
        frontier.expected.clone().map_or_else(|| self.machine().expected(budget), Ok)
    }
}
