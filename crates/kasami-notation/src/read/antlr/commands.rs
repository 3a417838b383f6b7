//! Makes a token of each lexer rule, as its commands say.

use kasami_grammar::ModeChange;
use rustc_hash::{FxHashMap, FxHashSet};

use super::gather::Whole;
use super::unit::{Command, Rule, Unit, Word};
use crate::Diagnostic;
use crate::cite::cite;
use crate::report::{Halt, Report};
use crate::syntax::{Action, FIRST_MODE, Syntax, TokenSyntax};

const DEFAULT_MODE: &str = "DEFAULT_MODE";

impl Rule {
    /// The last of `skip`, `more` and `type`, which is the one that counts.
    fn outcome(&self) -> Option<&Command> {
        self.commands
            .iter()
            .rfind(|it| matches!(it, Command::Skip | Command::More | Command::Type(_)))
    }

    /// The kind of token that the parser gets from it, if any.
    pub(super) fn gives(&self) -> Option<&Word> {
        let channel = self.commands.iter().rev().find_map(|command| match command {
            Command::Channel(channel) => Some(&*channel.text),
            _ => None,
        });
        match (self.outcome(), channel) {
            (None, None | Some("0" | "DEFAULT_TOKEN_CHANNEL")) => Some(&self.name),
            (Some(Command::Type(kind)), None | Some("0" | "DEFAULT_TOKEN_CHANNEL")) => Some(kind),
            _ => None,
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
    let kinds: FxHashSet<&str> =
        lexical().map(|(_, rule)| &rule.name).chain(declared).map(|it| &*it.text).collect();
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
        syntax.declarations.lexicon().tokens.push(token);
    }
    Ok(())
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
