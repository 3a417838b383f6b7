//! flex: the lexer of a yacc grammar.

mod action;
mod code;
mod pattern;
mod prologue;
mod rules;
mod shape;

use kasami_grammar::{CharSet, ModeChange, Span, Terminal};

use self::action::{Effect, Outcome};
use self::code::Code;
use self::prologue::Prologue;
use self::rules::{Matcher, Rule};
use self::shape::Shape;
use super::File;
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::Halt;
use crate::syntax::{Action, Expr, ExprId, Parser, ScannerRule, Style, TokenSyntax};

/// Whether a file has sections and is flex's: by its name or, if it comes with a yacc grammar, by
/// its lack of yacc's rules.
pub(crate) fn is_flex(name: &str, text: &str, is_for_yacc: bool) -> bool {
    let extension = name.rsplit_once('.').map_or("", |(_, end)| end).to_ascii_lowercase();
    let is_named = matches!(&*extension, "l" | "ll" | "lex" | "flex" | "lpp");
    let mut lines = text.lines().skip_while(|line| !line.starts_with("%%"));
    let begins_rule = |line: &str| {
        let after = line.trim_start().trim_start_matches(|c| super::is_name_char(c) || c == '-');
        after.trim_start().starts_with(':') && !after.contains("return") && !after.starts_with("::")
    };
    let has_sections = lines.next().is_some();
    let mut rules = lines.take_while(|line| !line.starts_with("%%"));
    is_named && (is_for_yacc || has_sections)
        || is_for_yacc && has_sections && !rules.any(begins_rule)
}

pub(crate) fn parse(mut file: File, is_for_yacc: bool) -> Result<(), Halt> {
    if !is_for_yacc {
        let error =
            Diagnostic::error(format!("{} is a flex file, which has no grammar", cite(file.name)));
        return Err(file
            .report
            .halt(error.help("name its yacc grammar, and give this file `--with` it")));
    }
    file.syntax.enter_scope(false);
    let prologue = Prologue::read(&mut file)?;
    let mut parser = Parser::new(file, Style::by_lines("[0-9]+  return NUM;", " /* text */"));
    let (rules, epilogue) = rules::read(&prologue, &mut parser)?;
    let mut file = parser.file;
    let code = Code::read(prologue.code.iter().copied().chain([epilogue]), &mut file)?;

    let mut unmatched = vec![CharSet::default().complement(); prologue.conditions.len()];
    let mut lacks_end = vec![true; prologue.conditions.len()];
    for rule in &rules {
        // With its macros, one action can be much work.
        file.report.spend(1 << 10);
        file.poll(rule.span)?;
        let effect =
            action::read(rule.action, &code, &prologue, &file.syntax.declarations.parser_tokens);
        match &rule.matcher {
            Matcher::End => add_end(rule, effect, &mut lacks_end, &mut file),
            &Matcher::Text { pattern, at_line_start, followed_by } => {
                let shape = Shape::of(pattern, file.syntax);
                if !at_line_start && followed_by.is_none() {
                    let rest = shape.singles.complement();
                    rule.modes
                        .iter()
                        .for_each(|&it| unmatched[it] = unmatched[it].intersection(&rest));
                }
                let pattern = match followed_by {
                    None => shape.without_empty_word(pattern, file.syntax),
                    Some(_) => pattern,
                };
                let mut token = TokenSyntax::new(pattern, Action::Reject, rule.span);
                (token.modes, token.at_line_start) = (rule.modes.clone(), at_line_start);
                token.followed_by = followed_by;
                match effect {
                    Ok(Effect { outcome: Outcome::End, .. }) if followed_by.is_none() => {
                        add_last(token, &mut file);
                    }
                    _ => add(token, effect, &shape, &mut file),
                }
            }
        }
    }
    if prologue.has_default_rule {
        add_default_rule(unmatched, file.span(prologue.end..prologue.end), &mut file);
    }
    file.syntax.declarations.lexicon().is_explicit = true;
    Ok(())
}

/// Adds a token, which rejects its text unless its action could be read.
fn add(mut token: TokenSyntax, effect: Result<Effect, String>, shape: &Shape, file: &mut File) {
    let span = token.span;
    let read = effect
        .and_then(|effect| Ok((action_of(effect.outcome, shape, span, file)?, effect.changes)));
    let fault = match read {
        Ok((action, changes)) => {
            (token.action, token.mode_changes) = (action, changes);
            None
        }
        Err(cause) => {
            let pattern = cite(&file.text[span.start as usize..span.end as usize]);
            let message = format!("the action for {pattern} is not applied, since it {cause}");
            Some(Diagnostic::warning(message).at(span, "what this matches is rejected"))
        }
    };
    file.syntax.declarations.parser_tokens.scanner.push(ScannerRule { token, fault });
}

/// Adds a token whose action ends the input, as `\n return 0;` does. Nothing may follow it.
fn add_last(early: TokenSyntax, file: &mut File) {
    let note = Diagnostic::note("this action ends the input, so text after its match is rejected");
    file.report.warn_once(note.at(early.span, ""));
    let followed_by = Some(file.syntax.add(Expr::End, early.span));
    let last = TokenSyntax { action: Action::Skip, followed_by, ..early.clone() };
    let rules = [last, early].map(|token| ScannerRule { token, fault: None });
    file.syntax.declarations.parser_tokens.scanner.extend(rules);
}

fn action_of(
    outcome: Outcome,
    shape: &Shape,
    span: Span,
    file: &mut File,
) -> Result<Action, String> {
    let mut give = |c: char| {
        Action::Emit(file.syntax.terminal(Terminal::literal(c.encode_utf8(&mut [0; 4])), span))
    };
    Ok(match outcome {
        Outcome::Skip => Action::Skip,
        Outcome::More => Action::More,
        Outcome::Reject => Action::Reject,
        Outcome::Character(c) => give(c),
        Outcome::FirstCharacter if !shape.is_ever_longer => Action::EmitTerminal,
        Outcome::FirstCharacter => match *shape.firsts.ranges() {
            [(first, last)] if first == last => give(first),
            _ => return Err("returns the first of several characters".to_owned()),
        },
        Outcome::Token(index) => Action::Emit(reference(index, span, file)),
        Outcome::End => return Err("ends the input early".to_owned()),
    })
}

fn reference(token: usize, span: Span, file: &mut File) -> ExprId {
    let name = file.syntax.declarations.parser_tokens.all[token].spelling.clone();
    file.syntax.reference(&name, span)
}

/// Applies an `<<EOF>>` rule in those of its start conditions that still lack one.
fn add_end(rule: &Rule, effect: Result<Effect, String>, lacks_end: &mut [bool], file: &mut File) {
    let mut modes = rule.modes.clone();
    modes.retain(|&mode| std::mem::take(&mut lacks_end[mode]));
    let mut token =
        TokenSyntax::new(file.syntax.add(Expr::End, rule.span), Action::Reject, rule.span);
    match effect {
        Ok(Effect { outcome: Outcome::Token(index), changes }) if changes.is_empty() => {
            let is_last = modes.contains(&0);
            file.syntax.declarations.parser_tokens.all[index].is_end |= is_last;
            if is_last {
                return;
            }
        }
        Ok(Effect { outcome: Outcome::End | Outcome::Skip, .. }) => return,
        Ok(effect) if !effect.changes.is_empty() && effect.outcome != Outcome::Reject => {
            token.modes = modes;
            return add(token, Ok(effect), &Shape::default(), file);
        }
        Ok(_) => {}
        Err(cause) => {
            let message = format!("the action for `<<EOF>>` is not applied, since it {cause}");
            return file
                .report
                .warn(|| Diagnostic::warning(message).at(rule.span, "the input just ends"));
        }
    }
    // The input may not end in these modes. An empty match counts only if it changes the mode.
    modes.retain(|&mode| mode != 0);
    if !modes.is_empty() {
        (token.modes, token.mode_changes) = (modes, vec![ModeChange::Set(0)]);
        file.syntax.declarations.parser_tokens.scanner.push(ScannerRule { token, fault: None });
    }
}

/// flex copies a character that no rule matches to its output, and goes on.
fn add_default_rule(unmatched: Vec<CharSet>, span: Span, file: &mut File) {
    for (mode, set) in unmatched.into_iter().enumerate().filter(|(_, set)| !set.is_empty()) {
        let note = Diagnostic::note("a character that no pattern matches is skipped, as in flex");
        file.report.warn_once(note.at(span, "").help("`%option nodefault` rejects it"));
        let mut token =
            TokenSyntax::new(file.syntax.terminal(Terminal::Set(set), span), Action::Skip, span);
        token.modes = vec![mode];
        file.syntax.declarations.parser_tokens.scanner.push(ScannerRule { token, fault: None });
    }
}
