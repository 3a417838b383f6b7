//! Finds the files that a grammar names, and puts their rules together.

use std::io;

use kasami_limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::header::parse;
use super::unit::{Kind, Rule, Unit, Word};
use crate::cite::cite;
use crate::decode::decode;
use crate::report::{Halt, Report};
use crate::{Diagnostic, Source, Sources, printable};

/// Gives the file of a name such as `JavaLexer.g4`.
pub(crate) type Finder<'a> = &'a mut dyn FnMut(&str) -> io::Result<Source>;

/// A grammar with all that it imports, and its lexer.
pub(super) struct Whole {
    units: Vec<Unit>,
    /// The units that parser rules are taken from: the main one, and then its imports.
    parsers: Vec<usize>,
    /// Likewise for lexer rules. They are the same, unless the grammar is split.
    lexers: Vec<usize>,
}

struct Gatherer<'a, 'l> {
    units: Vec<Unit>,
    /// What each unit is called by: the name in its header, or that of the file that was asked for.
    names: Vec<Box<str>>,
    find: Finder<'a>,
    sources: &'a mut Sources,
    report: &'a mut Report<'l>,
}

impl Whole {
    /// The main grammar is the first with parser rules that no other imports.
    pub(super) fn gather(
        units: Vec<Unit>,
        find: Finder,
        sources: &mut Sources,
        report: &mut Report,
    ) -> Result<Self, Halt> {
        let imported: FxHashSet<&str> =
            units.iter().flat_map(|it| &it.imports).map(|it| &*it.text).collect();
        let rank = |unit: &Unit| (unit.kind == Kind::Lexer, imported.contains(&*unit.name.text));
        let best = |kind: Option<Kind>| {
            let fits = |&index: &usize| kind.is_none_or(|kind| units[index].kind == kind);
            (0..units.len()).filter(fits).min_by_key(|&index| rank(&units[index]))
        };
        let (main, given_lexer) = (best(None).expect("there is a file"), best(Some(Kind::Lexer)));
        let (given, names) = (units.len(), units.iter().map(|it| it.name.text.clone()).collect());
        let mut gatherer = Gatherer { units, names, find, sources, report };

        let parsers = gatherer.with_imports(main)?;
        let has_lexer =
            parsers.iter().flat_map(|&it| &gatherer.units[it].rules).any(Rule::is_lexical);
        let lexer = match gatherer.units[main].vocabulary.clone() {
            _ if has_lexer => None,
            Some(name) => Some(gatherer.unit(&name)?),
            None => given_lexer,
        };
        let lexers = lexer.map_or_else(|| Ok(parsers.clone()), |it| gatherer.with_imports(it))?;
        let Gatherer { units, report, .. } = gatherer;
        report.checkpoint()?;

        if !has_lexer && lexer.is_none() && units[main].kind == Kind::Parser {
            let error =
                Diagnostic::error("this parser grammar has no lexer").at(units[main].name.span, "");
            return Err(report.halt(error.help(
                "name the grammar that imports it, or its lexer in `options { tokenVocab = Name; }`",
            )));
        }
        for unused in (0..given).filter(|it| !parsers.contains(it) && !lexers.contains(it)) {
            let message = format!("{} does not use this grammar", cite(&units[main].name.text));
            report.warn(|| {
                Diagnostic::warning(message).at(units[unused].name.span, "so it is ignored")
            });
        }
        Ok(Self { units, parsers, lexers })
    }

    pub(super) fn main(&self) -> &Unit {
        &self.units[self.parsers[0]]
    }

    pub(super) fn lexer(&self) -> &Unit {
        &self.units[self.lexers[0]]
    }

    pub(super) fn is_split(&self) -> bool {
        self.parsers[0] != self.lexers[0]
    }

    pub(super) fn units(&self) -> impl Iterator<Item = &Unit> {
        let lexers = self.lexers.iter().filter(|it| !self.parsers.contains(it));
        self.parsers.iter().chain(lexers).map(|&index| &self.units[index])
    }

    /// The parser rules and then the lexer rules, each with its file. A rule hides an imported one
    /// of the same name.
    pub(super) fn rules(&self, report: &mut Report) -> Result<Vec<(&Unit, &Rule)>, Halt> {
        let (mut rules, mut seen) = (Vec::new(), FxHashMap::default());
        for (indices, is_lexical) in [(&self.parsers, false), (&self.lexers, true)] {
            for unit in indices.iter().map(|&index| &self.units[index]) {
                for rule in unit.rules.iter().filter(|rule| rule.is_lexical() == is_lexical) {
                    let first = *seen.entry(&*rule.name.text).or_insert(rule.name.span);
                    if first == rule.name.span {
                        rules.push((unit, rule));
                    } else if first.source == rule.name.span.source {
                        let error = Diagnostic::error(format!(
                            "{} is defined twice",
                            cite(&rule.name.text)
                        ));
                        report
                            .error(error.at(rule.name.span, "").at(first, "first defined here"))?;
                    }
                }
            }
        }
        Ok(rules)
    }
}

impl Gatherer<'_, '_> {
    /// A unit and all that it imports, depth first.
    fn with_imports(&mut self, root: usize) -> Result<Vec<usize>, Halt> {
        let (mut order, mut pending) = (Vec::new(), vec![root]);
        while let Some(index) = pending.pop() {
            if !order.contains(&index) {
                order.push(index);
                for name in self.units[index].imports.clone().iter().rev() {
                    pending.push(self.unit(name)?);
                }
            }
        }
        Ok(order)
    }

    fn unit(&mut self, name: &Word) -> Result<usize, Halt> {
        let stem = name.text.rsplit(['/', '\\']).next().unwrap_or_default();
        if let Some(index) = self.names.iter().position(|known| **known == *stem) {
            return Ok(index);
        }
        let file = format!("{stem}.g4");
        let source = (self.find)(&file).map_err(|cause| {
            let message = format!("cannot read {}: {}", cite(&file), printable(&cause.to_string()));
            let error = Diagnostic::error(message).at(name.span, "");
            self.report.halt(error.help("put it beside the grammar, or give it with `--with`"))
        })?;
        let (index, bytes) = (self.sources.count(), self.sources.bytes());
        self.report.ensure(Limit::GrammarBytes, bytes + source.bytes.len() as u64, name.span)?;
        self.sources.push(&source.name, decode(&source, index, self.report)?, None);
        self.units.push(parse(self.sources.text(index), index, self.report)?);
        self.names.push(stem.into());
        Ok(self.units.len() - 1)
    }
}
