//! A measured number, or the reason why there is none.

/// What is known of a time, a size or a ratio.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Figure {
    Exact(f64),
    /// A run was stopped, so this is a lower bound.
    Over(f64),
    /// A program ended without an answer.
    Failed(String),
    /// Something that the run needs is not there.
    Skipped(String),
}

/// How a number is written.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    Seconds,
    Bytes,
    Times,
    Count,
}

impl Figure {
    pub(super) fn exact(&self) -> Option<f64> {
        match *self {
            Self::Exact(value) => Some(value),
            _ => None,
        }
    }

    /// This figure divided by another.
    pub(super) fn per(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (Self::Skipped(_), _) => self.clone(),
            (_, Self::Skipped(_) | Self::Failed(_)) => divisor.clone(),
            (_, Self::Over(_)) => Self::Failed("out of time".into()),
            (Self::Failed(_), _) => self.clone(),
            (Self::Exact(value), Self::Exact(by)) => Self::Exact(value / by),
            (Self::Over(value), Self::Exact(by)) => Self::Over(value / by),
        }
    }

    /// The least of those that have a value, such as the time of the fastest peer that ran.
    pub(super) fn least<'a>(figures: impl IntoIterator<Item = &'a Self>) -> Self {
        let rank = |figure: &Self| match *figure {
            Self::Exact(value) | Self::Over(value) => value,
            Self::Failed(_) => f64::MAX,
            Self::Skipped(_) => f64::INFINITY,
        };
        let least = figures.into_iter().min_by(|a, b| rank(a).total_cmp(&rank(b)));
        least.cloned().unwrap_or_else(nothing)
    }

    /// The least of `figures`, unless one of them has no value.
    pub(super) fn lowest(figures: &[Self]) -> Self {
        Self::fold(figures, |values| values.iter().copied().fold(f64::MAX, f64::min))
    }

    /// The greatest of `figures`, unless one of them has no value.
    pub(super) fn highest(figures: &[Self]) -> Self {
        Self::fold(figures, |values| values.iter().copied().fold(0.0, f64::max))
    }

    pub(super) fn geometric_mean(figures: &[Self]) -> Self {
        Self::fold(figures, |values| {
            (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
        })
    }

    /// `combine` must grow with each value, so that lower bounds give a lower bound.
    fn fold(figures: &[Self], combine: impl Fn(&[f64]) -> f64) -> Self {
        let mut values = Vec::new();
        for figure in figures {
            match *figure {
                Self::Exact(value) | Self::Over(value) => values.push(value),
                _ => return figure.clone(),
            }
        }
        match figures {
            [] => nothing(),
            _ if figures.iter().all(|figure| figure.exact().is_some()) => {
                Self::Exact(combine(&values))
            }
            _ => Self::Over(combine(&values)),
        }
    }

    pub(super) fn show(&self, unit: Unit) -> String {
        match self {
            Self::Exact(value) => unit.show(*value),
            Self::Over(value) => format!("over {}", unit.show(*value)),
            Self::Failed(why) => format!("no answer ({why})"),
            Self::Skipped(why) => format!("skipped ({why})"),
        }
    }
}

fn nothing() -> Figure {
    Figure::Skipped("nothing to compare".into())
}

impl Unit {
    pub(super) fn show(self, value: f64) -> String {
        let scales: &[(f64, &str)] = match self {
            Self::Seconds => &[(1.0, " s"), (1e-3, " ms"), (1e-6, " µs")],
            Self::Bytes => &[(1073741824.0, " GiB"), (1048576.0, " MiB"), (1024.0, " KiB")],
            Self::Times => &[(1.0, "×")],
            Self::Count => return grouped(value as usize),
        };
        let fitting = scales.iter().find(|scale| value >= scale.0);
        let (scale, name) = fitting.unwrap_or(&scales[scales.len() - 1]);
        three_digits(value / scale) + name
    }
}

fn three_digits(value: f64) -> String {
    match value {
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        _ => {
            let step = 10f64.powi(value.log10() as i32 - 2).max(1.0);
            grouped(((value / step).round() * step) as usize)
        }
    }
}

/// `number` with commas between the thousands.
pub(super) fn grouped(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

#[cfg(test)]
mod tests {
    use super::Figure::{Exact, Failed, Over, Skipped};
    use super::*;

    #[test]
    fn a_stopped_run_gives_a_bound_only_above_the_line() {
        assert_eq!(Over(4.0).per(&Exact(0.5)), Over(8.0));
        assert!(matches!(Exact(4.0).per(&Over(0.5)), Failed(_)));
        assert_eq!(Figure::highest(&[Over(2.0), Exact(8.0)]), Over(8.0));
    }

    #[test]
    fn a_gap_spoils_a_mean_but_not_the_choice_of_a_rival() {
        let figures = [Skipped("absent".into()), Over(3.0), Exact(2.0)];
        assert_eq!(Figure::least(&figures), Exact(2.0));
        assert_eq!(Figure::geometric_mean(&figures), figures[0]);
        assert_eq!(Figure::geometric_mean(&[Exact(2.0), Exact(8.0)]).show(Unit::Times), "4.00×");
    }

    #[test]
    fn numbers_have_three_digits() {
        assert_eq!(Unit::Seconds.show(0.012345), "12.3 ms");
        assert_eq!(Unit::Seconds.show(0.000_000_5), "0.50 µs");
        assert_eq!(Unit::Times.show(12_345.0), "12,300×");
        assert_eq!(Unit::Bytes.show(3.0 * 1048576.0), "3.00 MiB");
        assert_eq!(Unit::Count.show(1_014_071.0), "1,014,071");
    }
}
