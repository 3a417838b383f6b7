//! Normal forms of context-free grammars: reduced, Chomsky, Greibach and the stages on the way.
//!
//! [`normalize`] puts a grammar into a [`Form`] by a [`Method`], and [`explain`] also keeps the
//! worked [`Solution`]. [`Form::holds`] tests a form. The language never changes: if it has the
//! empty word, a form without empty rules keeps one, for a start that appears in no body.
//!
//! ```
//! use kasami::Limits;
//! use kasami::normalize::{Form, Method, normalize};
//!
//! let grammar = kasami::notation::read("S -> xSy | ε")?;
//! let cnf = normalize(&grammar, Form::Cnf, Method::Compact, &Limits::new())?;
//! assert!(Form::Cnf.holds(&cnf));
//! assert_eq!(cnf.name(cnf.start()), "S_0");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;
mod form;
mod lost_terminals;
mod names;
mod normal_form;
mod passes;
mod plan;
mod renumber;
mod solution;
mod tokens;
mod weights;

pub use form::{Form, Method};
use kasami_grammar::Grammar;
use kasami_limits::{LimitError, Limits};
pub use normal_form::NormalForm;
pub use passes::Pass;
pub use solution::{Finding, Solution, Step};
pub use weights::WeightLoss;

/// A grammar of the same language in the given form.
///
/// The result has its own ids: the start comes first, and symbols that it does not mention are
/// gone. Nonterminals keep their names, and none outside tokens is marked as a helper.
///
/// A token counts as one terminal, and the result has the same lexicon. Precedence is worked into
/// the rules. Each sentence keeps its weight where that can be: [`NormalForm`] says where not.
///
/// # Errors
/// If a pass would outgrow [`Limit::NormalFormSize`](kasami_limits::Limit::NormalFormSize), runs
/// out of time or is cancelled. [`Method::Compact`] needs far less room than [`Method::Textbook`].
pub fn normalize(
    grammar: &Grammar,
    form: Form,
    method: Method,
    limits: &Limits,
) -> Result<Grammar, LimitError> {
    NormalForm::new(grammar, form, method, limits).map(NormalForm::into_grammar)
}

/// What [`normalize`] gives, with the steps that lead there.
///
/// ```
/// use kasami::Limits;
/// use kasami::normalize::{Finding, Form, Method, explain};
///
/// let grammar = kasami::notation::read("S -> ε")?;
/// let solution = explain(&grammar, Form::Reduced, Method::Textbook, &Limits::new())?;
/// let first = &solution.steps()[0];
/// assert_eq!(first.pass().title(), "Remove empty rules");
/// assert_eq!(first.findings(), [Finding::Nullable(vec![vec![first.grammar().start()]])]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`normalize`]. The unit pairs that are listed count towards the size limit.
pub fn explain(
    grammar: &Grammar,
    form: Form,
    method: Method,
    limits: &Limits,
) -> Result<Solution, LimitError> {
    normal_form::solve(grammar, form, method, limits, true)
}
