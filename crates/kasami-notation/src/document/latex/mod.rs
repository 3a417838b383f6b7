//! Turns LaTeX into the plain text that it prints, with a line for each row.

mod commands;
mod margin;
mod scan;

use rustc_hash::FxHashMap;

use self::commands::{Command, meaning, plain_letter};
use self::scan::{Survey, command, group};
pub(super) use self::scan::{arrow, is_latex};
use super::{Document, Rewrite};
use crate::read::{Declared, is_name_char, is_prime};

const BRACES: [char; 2] = ['{', '}'];
const BRACKETS: [char; 2] = ['[', ']'];
/// A macro that prints more than this is no symbol of a grammar.
const LONGEST_MACRO: usize = 64;
/// The environments in which only `\\` ends a row, and those that have a row of column types.
const ROWED: [&str; 8] =
    ["align", "eqnarray", "array", "gather", "equation", "tabular", "cases", "split"];
const COLUMNED: [&str; 3] = ["array", "tabular", "alignat"];

pub(super) fn translate<'t>(document: &Document<'t>) -> Option<Document<'t>> {
    let text = Some(&*document.text).filter(|text| is_latex(text))?;
    let mut translator = Translator {
        survey: Survey::of(text),
        out: Rewrite::of(text),
        rest: text,
        declared: Declared::default(),
        macros: FxHashMap::default(),
        groups: Vec::new(),
        rowed: 0,
        is_display: false,
        inline: None,
        has_punctuation: false,
    };
    if let Some((preamble, body)) = text.split_once(r"\begin{document}") {
        translator.run(preamble);
        translator.out = Rewrite::of(text);
        translator.run(body.split(r"\end{document}").next().unwrap_or(body));
    } else {
        translator.run(text);
    }
    let mut plain = document.then(translator.out);
    plain.declared = translator.declared;
    Some(plain)
}

struct Translator<'t> {
    survey: Survey,
    out: Rewrite<'t>,
    rest: &'t str,
    declared: Declared,
    macros: FxHashMap<&'t str, Command>,
    groups: Vec<Group>,
    /// How many environments with rows are open.
    rowed: usize,
    is_display: bool,
    /// Within `$…$`, whether it holds a whole rule.
    inline: Option<bool>,
    has_punctuation: bool,
}

/// What a closing brace ends.
enum Group {
    Plain,
    Word,
    Accent(char),
    Index { is_braced: bool },
}

impl<'t> Translator<'t> {
    fn run(&mut self, text: &'t str) {
        self.rest = text;
        while let Some(c) = self.rest.chars().next() {
            let here = self.rest;
            self.rest = &here[c.len_utf8()..];
            match self.step(c) {
                Some(meant) => self.out.replace(&here[..here.len() - self.rest.len()], &meant),
                None => self.out.keep(&here[..here.len() - self.rest.len()]),
            }
        }
    }

    /// Takes what `c` begins, and gives what it prints unless that is itself.
    fn step(&mut self, c: char) -> Option<String> {
        let is_typeset = self.survey.is_typeset;
        Some(match c {
            '\\' => return self.command(),
            '_' | '^' => return self.script(c),
            '}' if !self.groups.is_empty() => self.close(),
            '{' if is_typeset || self.rest.starts_with('\\') => self.open(Group::Plain, ""),
            '$' if is_typeset && self.take("$") => self.display(!self.is_display),
            '$' if is_typeset => self.toggle_inline("$"),
            '%' if is_typeset || self.out.text.ends_with('\n') || self.out.text.is_empty() => {
                self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
                String::new()
            }
            '`' if is_typeset => self.quotation()?,
            '.' | ',' if self.take_punctuation() => String::new(),
            '&' | '~' if is_typeset => " ".into(),
            '\n' if self.rowed > 0 || self.is_display => self.line_break().into(),
            _ => plain_letter(c)?.into(),
        })
    }

    /// A terminal in LaTeX's single or double quotes.
    fn quotation(&mut self) -> Option<String> {
        let (inside, closer) =
            self.rest.strip_prefix('`').map_or((self.rest, "'"), |it| (it, "''"));
        let mut chars = inside.char_indices().take(LONGEST_MACRO).skip(1);
        let (quoted, rest) = inside.split_at(chars.find(|&(_, c)| c == '\'' || c == '\n')?.0);
        self.rest = rest.strip_prefix(closer)?;
        Some(self.literal(&self.printed(quoted)))
    }

    /// LaTeX ignores a line break within a row, but authors forget `\\` between rules.
    fn line_break(&mut self) -> &'static str {
        self.rest = self.rest.trim_start_matches([' ', '\t']);
        let next = self.rest.split('\n').next().unwrap_or_default();
        let is_rule = arrow(next).is_some_and(|at| next[..at].contains(is_name_char));
        if is_rule && !next.starts_with(r"\mid") { "\n" } else { " " }
    }

    fn command(&mut self) -> Option<String> {
        let name;
        (name, self.rest) = command(self.rest);
        let known = self.macros.get(name).cloned().or_else(|| meaning(name));
        Some(match (name, known) {
            ("[" | "]", _) => self.display(name == "["),
            ("(" | ")", _) => self.toggle_inline(r"\)"),
            ("|", _) if !self.survey.has_bars => "|".into(),
            ("left" | "right", _) => self.delimiter(),
            // What stands above the arrow is the rule's label.
            ("xrightarrow", _) => {
                self.skip_arguments(1);
                "→".into()
            }
            ("char", _) => self.character()?.into(),
            ("verb", _) => {
                let delimiter = self.rest.chars().next()?;
                let (code, rest) =
                    self.rest[delimiter.len_utf8()..].split_once([delimiter, '\n'])?;
                self.rest = rest;
                if arrow(code).is_some_and(|at| at > 0) { code.into() } else { self.literal(code) }
            }
            (_, Some(Command::Font)) if self.take_remark(name) => String::new(),
            (_, Some(Command::Text(text))) => self.text(name, text),
            (_, Some(Command::Typewriter))
                if self.survey.marks_terminals && self.rest.trim_start().starts_with('{') =>
            {
                let (argument, rest) = group(self.rest.trim_start(), BRACES)?;
                self.rest = rest;
                let printed = self.printed(argument);
                self.literal(&printed)
            }
            (_, Some(Command::Font | Command::Typewriter)) => self.font(),
            (_, Some(Command::Accent(mark))) if self.take("{") => {
                self.open(Group::Accent(mark), "")
            }
            (_, Some(Command::Ignored(arguments))) => {
                self.skip_arguments(arguments);
                String::new()
            }
            (_, Some(Command::Gap)) => {
                let unit =
                    self.rest.trim_start_matches(|c: char| c.is_ascii_digit() || " .-".contains(c));
                self.rest = unit.get(2..)?;
                " ".into()
            }
            (_, Some(Command::Begin)) => self.environment(true)?,
            (_, Some(Command::End)) => self.environment(false)?,
            (_, Some(Command::Define)) => self.define()?,
            _ => return None,
        })
    }

    fn text(&mut self, name: &str, text: String) -> String {
        match &*text {
            "\n" => {
                self.skip_arguments(0);
                self.rest = self.rest.trim_start_matches([' ', '\t']);
            }
            // The space only ends the command's name, and `< x >` would be no name.
            "<" if name == "langle" => self.rest = self.rest.trim_start(),
            ">" if name == "rangle" => self.out.trim_end(),
            _ => {}
        }
        text
    }

    /// A word in a font of its own is one symbol, so it gets spaces around it.
    fn font(&mut self) -> String {
        self.rest = self.rest.trim_start_matches(' ');
        let word = group(self.rest, BRACES).map(|(word, _)| word);
        let is_word =
            word.is_some_and(|word| word.len() > 1 && word.chars().all(char::is_alphabetic));
        let is_within_name = self.out.text.ends_with(['<', '_'])
            || matches!(self.groups.last(), Some(Group::Index { .. }));
        match self.take("{") {
            true if is_word && !is_within_name => self.open(Group::Word, self.gap()),
            true => self.open(Group::Plain, ""),
            false => String::new(),
        }
    }

    /// `X_{a}` is `X_a`, `S^{\prime}` is `S'`, and `S^{(1)}` is `S¹`.
    fn script(&mut self, mark: char) -> Option<String> {
        let braced = group(self.rest, BRACES).map(|(script, _)| self.printed(script));
        if mark == '_' {
            let is_braced = !braced?.chars().all(is_name_char);
            self.take("{");
            return Some(self.open(Group::Index { is_braced }, if is_braced { "_{" } else { "_" }));
        }
        if self.survey.is_typeset && self.out.text.ends_with(char::is_uppercase) {
            let bare = || self.rest.split_at_checked(1);
            let (script, rest) = group(self.rest, BRACES).or_else(bare)?;
            let raise = |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(c.to_digit(10)? as usize);
            let raised: Option<String> =
                script.trim_matches(['(', ')']).chars().map(raise).collect();
            if let Some(raised) = raised.filter(|raised| !raised.is_empty()) {
                self.rest = rest;
                return Some(raised);
            }
        }
        let is_mark = |script: &String| script.chars().all(|c| is_prime(c) || "*+ ".contains(c));
        if braced.filter(is_mark).is_some() && self.take("{") {
            return Some(self.open(Group::Plain, ""));
        }
        (self.rest.starts_with(r"\prime") || self.rest.starts_with(['*', '+'])).then(String::new)
    }

    fn open(&mut self, group: Group, printed: &str) -> String {
        self.groups.push(group);
        printed.into()
    }

    fn close(&mut self) -> String {
        match self.groups.pop() {
            Some(Group::Word) if self.rest.starts_with(char::is_alphanumeric) => " ".into(),
            Some(Group::Accent(mark)) => mark.into(),
            Some(Group::Index { is_braced: true }) => "}".into(),
            Some(Group::Index { .. }) if self.rest.starts_with(char::is_numeric) => " ".into(),
            _ => String::new(),
        }
    }

    /// A space, if the text so far ends in a name.
    fn gap(&self) -> &'static str {
        if self.out.text.ends_with(is_name_char) { " " } else { "" }
    }

    fn literal(&mut self, text: &str) -> String {
        self.declared.stand_in(text).map_or_else(|| text.into(), String::from)
    }

    /// The brace beside an array is no terminal.
    fn delimiter(&mut self) -> String {
        let after = self.rest.trim_start().trim_start_matches(['\\', '{', '}']).trim_start();
        if !self.take(".") && (after.starts_with(r"\begin") || self.out.text.ends_with('\n')) {
            let _ = self.take(r"\{") || self.take(r"\}");
        }
        String::new()
    }

    /// `\char123`.
    fn character(&mut self) -> Option<char> {
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let code = self.rest[..self.rest.len() - after.len()].parse().ok()?;
        self.rest = after;
        char::from_u32(code)
    }

    fn display(&mut self, begins: bool) -> String {
        self.is_display = begins;
        "\n".into()
    }

    /// A rule within a sentence gets a line of its own.
    fn toggle_inline(&mut self, closer: &str) -> String {
        if let Some(is_rule) = self.inline.take() {
            let after = self.rest.trim_start_matches([' ', '$']);
            let goes_on = after.starts_with(['|', '&']) || after.starts_with(r"\mid");
            if !is_rule || goes_on {
                return String::new();
            }
            self.rest = self.rest.trim_start_matches([',', '.', ';', ' ']);
            self.rest = self.rest.strip_prefix("and ").unwrap_or(self.rest);
            return "\n".into();
        }
        let (math, after) = self.rest.split_once(closer).unwrap_or_default();
        let is_rule = arrow(math).is_some_and(|at| !math[..at].trim().is_empty());
        let is_in_sentence = self.out.text.trim_end_matches(' ').ends_with(char::is_alphabetic);
        if is_rule && is_in_sentence && self.survey.has_displayed_rules {
            self.rest = after;
            return "…".into();
        }
        self.inline = Some(is_rule);
        if is_rule { "\n" } else { "" }.into()
    }

    fn environment(&mut self, begins: bool) -> Option<String> {
        let name;
        (name, self.rest) = group(self.rest.trim_start(), BRACES)?;
        let is_among = |kinds: &[&str]| kinds.iter().any(|kind| name.contains(kind));
        if begins {
            self.skip_arguments(usize::from(is_among(&COLUMNED) && !name.starts_with("eqn")));
            self.rowed += usize::from(is_among(&ROWED));
        } else {
            self.rowed = self.rowed.saturating_sub(usize::from(is_among(&ROWED)));
            self.rest = self.rest.trim_start();
        }
        Some("\n".into())
    }

    /// `\newcommand{\eps}{\varepsilon}` is followed. A macro with arguments is taken for a font.
    fn define(&mut self) -> Option<String> {
        let (name, after) = command(self.rest.trim_start_matches(['*', '{']).strip_prefix('\\')?);
        let after = after.trim_start_matches('}');
        let start = after.trim_start_matches(|c: char| c.is_ascii_digit() || "[]# ".contains(c));
        let body;
        (body, self.rest) = group(start, BRACES)?;
        let printed = self.printed(body);
        let meant = match body.contains('#') {
            true if body.contains("tt") => Command::Typewriter,
            true => Command::Font,
            false if printed.len() <= LONGEST_MACRO => Command::Text(printed),
            false => Command::Ignored(0),
        };
        self.macros.insert(name, meant);
        Some(String::new())
    }

    /// What a short piece prints, with no heed to fonts.
    fn printed(&self, mut piece: &str) -> String {
        let mut printed = String::new();
        while let Some((before, after)) = piece.split_once('\\') {
            printed.extend(before.chars().filter(|c| !BRACES.contains(c)));
            let name;
            (name, piece) = command(after);
            let code = piece.bytes().take_while(u8::is_ascii_digit).count();
            match self.macros.get(name).cloned().or_else(|| meaning(name)) {
                Some(Command::Text(text)) => printed += &text,
                None if name == "char" => {
                    printed.extend(piece[..code].parse().ok().and_then(char::from_u32));
                    piece = &piece[code..];
                }
                None => printed += name,
                Some(_) => {}
            }
        }
        printed.extend(piece.chars().filter(|c| !BRACES.contains(c)));
        printed
    }

    /// Skips a star, an optional argument such as `[2pt]`, and `count` others.
    fn skip_arguments(&mut self, count: usize) {
        if count > 0 {
            self.take("*");
        }
        // After `\\`, a bracket may begin the next row.
        let is_option = |(option, _): &(&str, _)| count > 0 || option.contains(char::is_numeric);
        self.rest =
            group(self.rest, BRACKETS).filter(is_option).map_or(self.rest, |(_, rest)| rest);
        for _ in 0..count {
            self.rest = group(self.rest, BRACES).map_or(self.rest, |(_, rest)| rest);
        }
    }

    fn take(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }
}
