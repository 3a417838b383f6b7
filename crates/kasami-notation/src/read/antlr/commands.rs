//! Makes a token of each lexer rule, as its commands say.

use kasami_grammar::{CharSet, ModeChange, Span, Terminal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::gather::Whole;
use super::rules::add_helper;
use super::unit::{Command, END_OF_INPUT, Rule, Unit, Word};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::{Halt, Report};
use crate::syntax::{Action, Expr, FIRST_MODE, Syntax, Times, TokenSyntax};

const DEFAULT_MODE: &str = "DEFAULT_MODE";

impl Rule {
    /// The last of `skip`, `more` and `type`, which is the one that counts.
    fn outcome(&self) -> Option<&Command> {
        self.commands
            .iter()
            .rfind(|it| matches!(it, Command::Skip | Command::More | Command::Type(_)))
    }

    /// Its channel, unless that is the one that the parser reads.
    fn other_channel(&self) -> Option<&Word> {
        let channel = self.commands.iter().rev().find_map(|command| match command {
            Command::Channel(channel) => Some(channel),
            _ => None,
        });
        channel.filter(|it| !matches!(&*it.text, "0" | "DEFAULT_TOKEN_CHANNEL"))
    }

    /// Whether it says `type(EOF)`, after which the parser reads no more.
    fn ends_the_input(&self) -> bool {
        matches!(self.outcome(), Some(Command::Type(kind)) if *kind.text == *END_OF_INPUT)
    }

    /// The kind of token that the parser gets from it, if any.
    pub(super) fn gives(&self) -> Option<&Word> {
        match self.outcome() {
            _ if self.other_channel().is_some() || self.ends_the_input() => None,
            None => Some(&self.name),
            Some(Command::Type(kind)) => Some(kind),
            Some(_) => None,
        }
    }
}

pub(super) fn add_tokens(
    whole: &Whole,
    rules: &[(&Unit, &Rule)],
    syntax: &mut Syntax,
    report: &mut Report,
) -> Result<(), Halt> {
    let modes = declare_modes(whole, syntax);
    let lexical = || rules.iter().filter(|(_, rule)| rule.is_lexical());
    let declared = whole.units().flat_map(|unit| &unit.tokens);
    let names = lexical().map(|(_, rule)| &rule.name).chain(declared);
    let kinds: FxHashSet<&str> = names.map(|it| &*it.text).chain([END_OF_INPUT]).collect();
    let mut after_the_end = None;
    for (unit, rule) in lexical() {
        let Word { text: name, span } = &rule.name;
        if rule.is_fragment {
            let name = syntax.name(name, *span);
            syntax.declarations.lexicon().fragments.push(name);
            continue;
        }
        let action = match (rule.outcome(), rule.gives()) {
            (Some(Command::More), _) => Action::More,
            (_, Some(kind)) => Action::Emit(syntax.reference(&kind.text, kind.span)),
            (_, None) => Action::Skip,
        };
        let mut token = TokenSyntax::new(syntax.reference(name, *span), action, *span);
        token.modes = vec![rule.mode.map_or(0, |index| modes[&*unit.modes[index].text])];
        for command in &rule.commands {
            let mode = |name: &Word| {
                let numbered = name.text.parse().ok().filter(|&number| number < modes.len());
                numbered.or(modes.get(&*name.text).copied()).ok_or_else(|| unknown("mode", name))
            };
            let change = match command {
                Command::Mode(name) => mode(name).map(ModeChange::Set),
                Command::PushMode(name) => mode(name).map(ModeChange::Push),
                Command::PopMode => Ok(ModeChange::Pop),
                Command::Type(kind) if !kinds.contains(&*kind.text) => Err(unknown("token", kind)),
                _ => continue,
            };
            match change {
                Ok(change) => token.mode_changes.push(change),
                Err(error) => report.error(error)?,
            }
        }
        if rule.ends_the_input() {
            let mode = *after_the_end.get_or_insert_with(|| skipping_mode(*span, syntax));
            token.mode_changes.push(ModeChange::Set(mode));
        }
        if let (Action::More, Some(channel)) = (&token.action, rule.other_channel()) {
            report.warn(|| {
                Diagnostic::warning("a channel beside `more` is ignored")
                    .at(channel.span, "")
                    .help("give it to the rule that ends the token")
            });
        }
        syntax.declarations.lexicon().tokens.push(token);
    }
    Ok(())
}

/// Adds a mode that skips the rest of the input. Its name is one that ANTLR reserves.
fn skipping_mode(span: Span, syntax: &mut Syntax) -> usize {
    let any = syntax.terminal(Terminal::Set(CharSet::default().complement()), span);
    let rest = syntax.add(Expr::Repeat(any, Times::SOME), span);
    let name = add_helper("Rest", span, syntax, |_, _| vec![rest]);
    let mut token = TokenSyntax::new(syntax.add(Expr::Name(name), span), Action::Skip, span);
    let lexicon = syntax.declarations.lexicon();
    let mode = lexicon.mode(END_OF_INPUT, span);
    token.modes = vec![mode];
    lexicon.tokens.push(token);
    mode
}

/// The number of each mode. An imported mode adds its rules to the one of the same name.
fn declare_modes<'u>(whole: &'u Whole, syntax: &mut Syntax) -> FxHashMap<&'u str, usize> {
    let mut modes = FxHashMap::from_iter([(DEFAULT_MODE, 0)]);
    let lexicon = syntax.declarations.lexicon();
    for Word { text, span } in whole.units().flat_map(|unit| &unit.modes) {
        // Our name for the first mode is free in ANTLR, and its name is free here.
        let name = if **text == *FIRST_MODE { DEFAULT_MODE } else { text };
        modes.entry(text).or_insert_with(|| lexicon.mode(name, *span));
    }
    modes
}

fn unknown(what: &str, name: &Word) -> Diagnostic {
    Diagnostic::error(format!("there is no {what} {}", cite(&name.text))).at(name.span, "")
}
