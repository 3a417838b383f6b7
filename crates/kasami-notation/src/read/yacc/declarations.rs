//! The declarations of a yacc file that bear on its language.

use std::ops::Range;

use kasami_grammar::{Associativity, Operator, PrecedenceLevel};

use super::words::Word;
use super::{Placed, operator, spelling};
use crate::Diagnostic;
use crate::read::File;
use crate::report::Halt;

pub(super) fn declare(
    keyword: &str,
    range: Range<usize>,
    arguments: Vec<Placed>,
    file: &mut File,
) -> Result<(), Halt> {
    let associativity = match keyword {
        "%left" => Some(Associativity::Left),
        "%right" => Some(Associativity::Right),
        "%nonassoc" | "%binary" => Some(Associativity::NonAssociative),
        "%precedence" => Some(Associativity::Unspecified),
        "%token" | "%term" => None,
        _ => {
            declare_other(keyword, range, &arguments, file);
            return Ok(());
        }
    };
    let (mut operators, mut last_name) = (Vec::new(), None::<usize>);
    for (word, range) in arguments {
        let span = file.span(range);
        file.poll(span)?;
        let tokens = &mut file.syntax.declarations.parser_tokens;
        match (&word, last_name) {
            // Bison marks an alias for translation as `_("text")`.
            (Word::Name("_"), _) => {}
            (Word::Number(number), Some(index)) => {
                tokens.all[index].is_end = number.trim_start_matches(['0', 'x', 'X']).is_empty();
            }
            (Word::Alias(alias), Some(index)) if associativity.is_none() => {
                tokens.by_spelling.insert(format!("\"{alias}\"").into(), index);
                tokens.all[index].alias = Some(alias.as_str().into());
                last_name = None;
            }
            (Word::Mark(":"), _) => {
                let error = Diagnostic::error("this rule is inside a declaration");
                file.report.error(error.at(span, "").help("`%%` comes before the rules"))?;
            }
            _ => {
                let Some(spelling) = spelling(&word) else { continue };
                last_name = Some(tokens.add(&spelling, span));
                operators.push(Operator::Name(spelling.into()));
            }
        }
    }
    if let Some(associativity) = associativity {
        let mut level = PrecedenceLevel::new(associativity, operators);
        level.span = Some(file.rest_of_line(range.start));
        file.syntax.declarations.precedence.push(level);
    }
    Ok(())
}

fn declare_other(keyword: &str, range: Range<usize>, arguments: &[Placed], file: &mut File) {
    match (keyword, arguments) {
        ("%start", _) => {
            for (word, range) in arguments {
                if let Word::Name(name) = word {
                    file.declare_start(name, range.clone());
                }
            }
        }
        ("%define", [(Word::Name("api.token.prefix"), _), (_, value)]) => {
            let prefix = file.text[value.clone()].trim_matches(['{', '}', '"']).trim();
            file.syntax.declarations.parser_tokens.prefix = prefix.into();
        }
        ("%no-default-prec", _) => {
            let warning = Diagnostic::warning("`%no-default-prec` is not applied");
            let help = "a rule without `%prec` has the precedence of its last token";
            file.warn_once(warning.help(help), range);
        }
        _ => {}
    }
}

/// Puts names in place of the aliases in the levels, which may precede their `%token`.
pub(super) fn resolve_aliases(file: &mut File) {
    let mut levels = std::mem::take(&mut file.syntax.declarations.precedence);
    for written in levels.iter_mut().flat_map(|level| &mut level.operators) {
        if let Operator::Name(spelling) = written {
            *written = operator(spelling, file);
        }
    }
    file.syntax.declarations.precedence = levels;
}
