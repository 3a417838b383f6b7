//! An answer for people: text, brackets or a picture.

use std::io::Write;

use kasami::notation::printable;
use kasami::{Forest, Limit, Tree};
use kasami_limits::Budget;

use super::weights::probability;
use super::{Answer, Format, Presenter};
use crate::tree::{self, Picture};
use crate::{Error, derivation, latex, phrases};

/// The characters of an input that a picture's title shows.
const TITLE_LENGTH: usize = 60;

impl<'a> Answer<'a> {
    pub(super) fn write_for_people(
        &self,
        out: &mut dyn Write,
        colour: bool,
    ) -> Result<Option<String>, Error> {
        let Presenter { request, .. } = self.presenter;
        let name = self.input.name().to_string();
        let name = printable(&name);
        let shows_more = self.table.is_some() || request.wants_trees() && self.verdict.is_ok();
        match (request.has_many_inputs, request.count) {
            (true, true) => writeln!(out, "{name}: {}", self.count())?,
            (false, true) => writeln!(out, "{}", self.count())?,
            (true, false) if shows_more && request.format == Format::Text => {
                writeln!(out, "{name}:")?
            }
            _ => {}
        }
        if let Some(sum) = self.weighing.inside {
            if request.has_many_inputs && !shows_more {
                write!(out, "{name}: ")?;
            }
            writeln!(out, "inside {}", probability(sum))?;
        }
        match (&self.table, request.format) {
            (Some(table), Format::Svg) => table.write_svg(out)?,
            (Some(table), Format::Latex) => table.write_latex(out)?,
            (Some(table), _) => table.write_text(out)?,
            (None, _) => {}
        }
        match &self.verdict {
            Ok(()) if request.wants_trees() => return self.write_trees(out, &name),
            _ if !request.has_room_for_rejection() => {}
            Ok(()) if request.inside => {}
            Ok(()) => writeln!(out, "{name}: accepted")?,
            Err(rejection) => self.write_rejection(out, colour, rejection)?,
        }
        if self.recovered.is_some() {
            // A note on further trees would send the reader to flags that need a sentence.
            self.write_trees(out, &name)?;
        }
        Ok(None)
    }

    fn write_trees(&self, out: &mut dyn Write, name: &str) -> Result<Option<String>, Error> {
        let Presenter { ref request, ref limits, ref numbering, labels, .. } = *self.presenter;
        let (mut picture, mut memory, mut title) =
            (Picture::default(), self.forest.as_ref().map_or(0, Forest::memory), None);
        let (mut remark, mut weights) = (None, Vec::new());
        if request.format == Format::Latex {
            let opening =
                if request.order().is_some() { latex::OPENING } else { tree::LATEX_OPENING };
            writeln!(out, "{opening}")?;
        }
        self.for_each_tree(|index, tree, log| {
            let root = tree.root();
            if request.trees.is_none() {
                remark = self.first_split(tree);
            } else if request.format == Format::Text {
                writeln!(out, "{}Tree {}:", if index == 0 { "" } else { "\n" }, index + 1)?;
            }
            match log.map(probability) {
                Some(weight) if request.format == Format::Text => writeln!(out, "{weight}")?,
                weight => weights.extend(weight),
            }
            match (request.format, request.order()) {
                (Format::Text | Format::Json, None) => tree::write_text(out, root, labels)?,
                (Format::Text | Format::Json, Some(order)) => match numbering {
                    Some(numbering) => numbering.write_text(out, root, order, labels)?,
                    None => derivation::write_text(out, root, order, labels)?,
                },
                (Format::Latex, None) => tree::write_latex(out, root, labels)?,
                (Format::Latex, Some(order)) => {
                    derivation::write_latex(out, root, order, labels)?;
                    writeln!(out, r"\bigskip")?;
                }
                (Format::Sexpr, _) => tree::write_sexpr(out, root, labels)?,
                (Format::Dot, _) => tree::write_dot(out, root, labels)?,
                (Format::Svg, _) => {
                    memory += Picture::memory_for(root);
                    Budget::new(limits).ensure(Limit::Memory, memory)?;
                    picture.add(root, labels);
                    title.get_or_insert_with(|| {
                        phrases::quote_start(&labels.text(root), TITLE_LENGTH)
                    });
                }
            }
            Ok(())
        })?;
        if request.format == Format::Latex {
            writeln!(out, r"\end{{document}}")?;
        }
        if let Some(title) = title {
            picture.write(out, &format!("Parse of {title}"))?;
        }
        if !weights.is_empty() {
            return Ok(Some(format!("{name}: {}", weights.join(", "))));
        }
        Ok(remark.map(|split| {
            format!(
                "{name} has more trees, which first differ at {split}; see --count and --trees N"
            )
        }))
    }

    fn first_split(&self, tree: &Tree) -> Option<String> {
        tree.first_split()
            .map(|node| format!("{} {:?}", self.presenter.labels.of(node), node.span()))
    }
}
