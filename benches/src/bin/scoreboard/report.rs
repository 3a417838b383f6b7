//! What a section found: its targets, tables and plots.

use std::fmt;

use super::figure::{Figure, Unit};

#[derive(Default)]
pub(super) struct Report {
    targets: Vec<Target>,
    tables: Vec<Vec<String>>,
    /// File names and their SVG.
    pub(super) plots: Vec<(&'static str, String)>,
}

pub(super) struct Target {
    what: String,
    goal: Goal,
    unit: Unit,
    measured: Figure,
}

#[derive(Clone, Copy)]
pub(super) enum Goal {
    AtLeast(f64),
    AtMost(f64),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Met,
    Missed,
    Skipped,
}

impl Report {
    pub(super) fn target(&mut self, what: &str, measured: Figure, unit: Unit, goal: Goal) {
        self.targets.push(Target { what: what.into(), goal, unit, measured });
    }

    /// The target that Kasami is at least `times` as fast as a rival.
    pub(super) fn faster(&mut self, what: &str, ours: &Figure, theirs: &Figure, times: f64) {
        self.target(what, theirs.per(ours), Unit::Times, Goal::AtLeast(times));
    }

    /// Starts a table whose first column is text and whose others are numbers.
    pub(super) fn table(&mut self, header: &[&str]) {
        let rule = format!("|---|{}", "--:|".repeat(header.len() - 1));
        self.tables.push(vec![line(header), rule]);
    }

    /// Adds a row to the last table.
    pub(super) fn row(&mut self, name: &str, cells: impl IntoIterator<Item = String>) {
        let cells = Vec::from_iter(std::iter::once(name.to_owned()).chain(cells));
        self.tables.last_mut().expect("a row follows a header").push(line(&cells));
    }

    pub(super) fn targets(&self) -> &[Target] {
        &self.targets
    }

    /// What the manual shows. Targets are for those who run the benchmarks.
    pub(super) fn markdown(&self) -> String {
        let tables = self.tables.iter().filter(|rows| rows.len() > 2);
        let plots =
            self.plots.iter().map(|plot| format!("![Time against length](images/{})", plot.0));
        Vec::from_iter(tables.map(|rows| rows.join("\n")).chain(plots)).join("\n\n")
    }
}

fn line(cells: &[impl std::borrow::Borrow<str>]) -> String {
    format!("| {} |", cells.join(" | "))
}

impl Target {
    pub(super) fn verdict(&self) -> Verdict {
        match (&self.measured, self.goal) {
            (Figure::Skipped(_), _) => Verdict::Skipped,
            (&(Figure::Exact(value) | Figure::Over(value)), Goal::AtLeast(goal))
                if value >= goal =>
            {
                Verdict::Met
            }
            (&Figure::Exact(value), Goal::AtMost(goal)) if value <= goal => Verdict::Met,
            _ => Verdict::Missed,
        }
    }

    fn goal(&self) -> String {
        match self.goal {
            Goal::AtLeast(goal) => format!("≥ {}", self.unit.show(goal)),
            Goal::AtMost(goal) => format!("≤ {}", self.unit.show(goal)),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self.verdict() {
            Verdict::Met => "met",
            Verdict::Missed => "MISSED",
            Verdict::Skipped => "skipped",
        };
        write!(f, "{verdict:8}{}: {} for {}", self.what, self.measured.show(self.unit), self.goal())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_meets_only_what_it_proves() {
        let verdict = |measured, goal| {
            Target { what: String::new(), goal, unit: Unit::Times, measured }.verdict()
        };
        assert_eq!(verdict(Figure::Over(5.0), Goal::AtLeast(4.0)), Verdict::Met);
        assert_eq!(verdict(Figure::Over(3.0), Goal::AtLeast(4.0)), Verdict::Missed);
        assert_eq!(verdict(Figure::Over(3.0), Goal::AtMost(4.0)), Verdict::Missed);
        assert_eq!(verdict(Figure::Exact(3.0), Goal::AtMost(4.0)), Verdict::Met);
        assert_eq!(verdict(Figure::Failed(String::new()), Goal::AtMost(4.0)), Verdict::Missed);
    }
}
