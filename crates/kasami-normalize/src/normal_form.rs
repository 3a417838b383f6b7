//! Runs the passes that lead to a form.

use kasami_grammar::Grammar;
use kasami_limits::{Budget, LimitError, Limits, Meter};

use crate::passes::Context;
use crate::tokens::Tokens;
use crate::{Form, Method, Solution, Step, WeightLoss, plan, renumber};

/// What [`normalize`](crate::normalize) gives, and whether that has kept the weights.
///
/// ```
/// use kasami::Limits;
/// use kasami::normalize::{Form, Method, NormalForm};
///
/// let grammar = kasami::notation::read("S -> 'a' S [0.5] | 'b' [0.5]")?;
/// let gnf = NormalForm::new(&grammar, Form::Gnf, Method::Compact, &Limits::new())?;
/// assert_eq!(gnf.weight_loss().is_some(), grammar.is_weighted());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct NormalForm {
    grammar: Grammar,
    weight_loss: Option<WeightLoss>,
}

impl NormalForm {
    /// Puts a grammar into a form.
    ///
    /// # Errors
    /// As for [`normalize`](crate::normalize).
    pub fn new(
        grammar: &Grammar,
        form: Form,
        method: Method,
        limits: &Limits,
    ) -> Result<Self, LimitError> {
        Ok(solve(grammar, form, method, limits, false)?.result)
    }

    /// The grammar in that form.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The grammar alone.
    pub fn into_grammar(self) -> Grammar {
        self.grammar
    }

    /// Why it lacks the weights of the given grammar. If it is `None`, each sentence has kept its
    /// weight, which is the sum over its trees.
    pub fn weight_loss(&self) -> Option<&WeightLoss> {
        self.weight_loss.as_ref()
    }
}

/// The solution has no steps unless it `records` them.
pub(crate) fn solve(
    given: &Grammar,
    form: Form,
    method: Method,
    limits: &Limits,
    records: bool,
) -> Result<Solution, LimitError> {
    let budget = Budget::new(limits);
    let view = given.over_tokens(&[]);
    let tokens = Tokens::new(given, view.as_ref());
    let rules = view.as_ref().map_or(given, |view| &view.grammar);
    let applied = rules.apply_precedence(&mut Meter::within(&budget))?;
    let rules = applied.as_ref().map_or(rules, |applied| &applied.grammar);

    let keeps_weights = plan::keeps_weights(rules, form);
    let mut weight_loss = (rules.is_weighted() && !keeps_weights).then_some(WeightLoss::Form(form));
    let input = renumber::in_reading_order(rules, keeps_weights);
    let (mut last, mut steps) = (None, Vec::new());
    for pass in plan::passes(&input, form, method) {
        let before = last.as_ref().unwrap_or(&input);
        let mut context = Context::new(form, method, &budget, &tokens, records);
        let outcome = pass.run(before, &mut context)?;
        if let Some(head) = outcome.diverging {
            weight_loss = Some(WeightLoss::Diverges(outcome.grammar.name(head).to_owned()));
        }
        steps.extend(records.then(|| Step::new(pass, context.into_findings(), before, &outcome)));
        last = Some(outcome.grammar);
    }
    // A course shows that there was nothing to do. The compact method has too many passes for that.
    steps.retain(|step| method == Method::Textbook || step.changes_rules());

    let grammar = tokens.put_back(renumber::finished(last.as_ref().unwrap_or(&input)));
    let name = |terminal| tokens.name(terminal).map(String::from);
    let token_names = input.terminals().iter().map(name).collect();
    let result = NormalForm { grammar, weight_loss };
    Ok(Solution { input, token_names, has_precedence: applied.is_some(), steps, result })
}
