//! Each sentence keeps its weight. The fuzz target shares this file.

use kasami_grammar::{Grammar, analysis};
use kasami_limits::{Limit, Limits};
use kasami_normalize::{Form, Method, NormalForm, WeightLoss};
use kasami_testkit::{all_words, inside, sketch_of};

/// Larger normal forms would take the oracle too long.
const LARGEST: u64 = 1_000;

/// Checks the weight of each word of at most `max_length` letters, or else the reason for which
/// there are no weights. Returns whether weights were compared.
pub(crate) fn check_weights(
    grammar: &Grammar,
    form: Form,
    method: Method,
    max_length: usize,
) -> Result<bool, String> {
    let limits = Limits::new().with(Limit::NormalFormSize, LARGEST);
    let Ok(normal) = NormalForm::new(grammar, form, method, &limits) else { return Ok(false) };
    let result = normal.grammar();
    let fault = |fault: String| Err(format!("{form} by {method} {fault}: {}", sketch_of(result)));
    if !form.holds(result) {
        return fault("is not in its form".to_owned());
    }
    match normal.weight_loss() {
        None => {}
        Some(_) if result.is_weighted() => return fault("keeps some weights".to_owned()),
        Some(WeightLoss::Form(Form::Gnf | Form::NoLeftRecursion)) => return Ok(false),
        Some(WeightLoss::Diverges(_)) if !analysis::unit_cycles(grammar).is_empty() => {
            return Ok(false);
        }
        Some(loss) => return fault(format!("says {loss}")),
    }
    for word in all_words("ab", max_length) {
        let Some(before) = inside(grammar, &word) else { continue };
        let after = inside(result, &word);
        if !after.is_some_and(|after| (after - before).abs() <= 1e-7 * before) {
            return fault(format!("gives {word:?} the weight {after:?}, not {before}"));
        }
    }
    Ok(true)
}
