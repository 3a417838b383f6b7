//! A grammar with tokens or precedence keeps its texts. The fuzz target shares this file.

use kasami_compile::Compiler;
use kasami_grammar::Grammar;
use kasami_limits::{Limit, Limits};
use kasami_normalize::{Form, Method, normalize};
use kasami_notation::{Notation, Reader, Source, Writer};
use kasami_testkit::all_words;

/// Larger normal forms would take the recognizer too long.
const LARGEST: u64 = 2_000;
const MAX_LENGTH: usize = 4;

/// Checks that the normal form, also once it is printed and read again, is in its form and judges
/// each short text of some letters as the grammar does. Returns `false` if it was too large.
pub(crate) fn check_texts(
    grammar: &Grammar,
    form: Form,
    method: Method,
    letters: &str,
) -> Result<bool, String> {
    let limits = Limits::new().with(Limit::NormalFormSize, LARGEST);
    let Ok(normal) = normalize(grammar, form, method, &limits) else { return Ok(false) };
    let written = Writer::new(Notation::Cfg).keep_form(true).write(&normal);
    let printed = written.map_err(|error| error.to_string())?.into_text();
    let fault = |fault: String| format!("{form} by {method} {fault}:\n{printed}");
    let loaded = Reader::new().notation(Notation::Cfg).read(&[Source::new("printed", &*printed)]);
    let loaded = loaded.map_err(|error| fault(format!("does not load ({error})")))?;

    let compile = |grammar| Compiler::new().compile(grammar).unwrap();
    let (given, texts) = (compile(grammar), all_words(letters, MAX_LENGTH));
    for (result, stage) in [(&normal, ""), (loaded.grammar(), ", once printed")] {
        if !form.holds(result) {
            return Err(fault(format!("is not in its form{stage}")));
        }
        let result = compile(result);
        if let Some(text) = texts.iter().find(|text| given.is_match(text) != result.is_match(text))
        {
            return Err(fault(format!("differs on {text:?}{stage}")));
        }
    }
    Ok(true)
}
