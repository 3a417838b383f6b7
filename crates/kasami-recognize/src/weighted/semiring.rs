//! The numbers in a weighted table. Each question has its own, and the algorithms are shared.

use std::f64::consts::LN_2;

use crate::vector::Floats;

/// Scores of derivations: `times` joins the parts of one, and `plus` joins alternatives.
pub(super) trait Semiring: Copy + PartialEq + Send + Sync + 'static {
    /// The score of what has no derivation.
    const ZERO: Self;
    const ONE: Self;

    fn is_zero(self) -> bool;
    fn plus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    /// The sum of all powers of `self`, or `None` if that diverges.
    fn star(self) -> Option<Self>;

    /// Adds a product, for inner loops. The result must be [`normalized`](Self::normalized)
    /// before it is a factor here.
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        self.plus(a.times(b))
    }

    #[inline(always)]
    fn normalized(self) -> Self {
        self
    }
}

/// A semiring whose elements stand for weights.
pub(super) trait Score: Semiring {
    /// An iteration has converged once no step is a larger share than this of the value that it
    /// is added to.
    const NEGLIGIBLE: f64;

    /// The score of a weight above 0.
    fn of_weight(weight: f64) -> Self;
    /// The natural logarithm of the weight.
    fn ln(self) -> f64;
}

/// The logarithm of the weight of the best derivation: the (max, +) semiring.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Best(pub(super) f64);

impl Best {
    /// Scores are multiples of this. So sums below 2¹⁷ are exact, and trees with the same rules
    /// tie in whatever order they were added up.
    pub(super) const QUANTUM: f64 = 1.0 / (1u64 << 36) as f64;
}

impl Semiring for Best {
    const ZERO: Self = Self(f64::NEG_INFINITY);
    const ONE: Self = Self(0.0);

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.0 == f64::NEG_INFINITY
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self(other.0.larger(self.0))
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    fn star(self) -> Option<Self> {
        (self.0 <= 0.0).then_some(Self::ONE)
    }
}

impl Score for Best {
    const NEGLIGIBLE: f64 = 1.0;

    fn of_weight(weight: f64) -> Self {
        // Rounded down, so that a cycle such as 0.1 × 2 × 5 never seems to gain.
        Self((weight.ln() / Self::QUANTUM).floor() * Self::QUANTUM)
    }

    fn ln(self) -> f64 {
        self.0
    }
}

/// The sum of the weights of all derivations, `mantissa × 2^exponent`: the (+, ×) semiring in
/// numbers that cannot underflow. `F` can be a register of several.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sum<F = f64> {
    /// At least 1, even in zero, and below 2 once normalized.
    pub(super) mantissa: F,
    /// A whole number.
    pub(super) exponent: F,
}

impl<F: Floats> Sum<F> {
    /// [`Semiring::add_product`], for any width.
    #[inline(always)]
    pub(super) fn accumulate(self, a: Self, b: Self) -> Self {
        self.add(Self { mantissa: a.mantissa * b.mantissa, exponent: a.exponent + b.exponent })
    }

    /// The sum, not normalized.
    #[inline(always)]
    pub(super) fn add(self, other: Self) -> Self {
        let exponent = other.exponent.larger(self.exponent);
        let own = self.mantissa * (self.exponent - exponent).power_of_two();
        let mantissa = own.add_product(other.mantissa, (other.exponent - exponent).power_of_two());
        Self { mantissa, exponent }
    }

    /// [`Semiring::normalized`], for any width.
    #[inline(always)]
    pub(super) fn carry(self) -> Self {
        let (mantissa, carried) = self.mantissa.split();
        Self { mantissa, exponent: self.exponent + carried }
    }
}

impl Sum {
    /// The bound on exponents. Zero has its negative.
    const EXTREME: f64 = 1e300;
    /// A cycle this close to 1 has weights that sum to 1 but for rounding.
    const ROUNDING: f64 = 1e-13;
}

impl Semiring for Sum {
    const ZERO: Self = Self { mantissa: 1.0, exponent: -Self::EXTREME };
    const ONE: Self = Self { mantissa: 1.0, exponent: 0.0 };

    #[inline(always)]
    fn is_zero(self) -> bool {
        self.exponent < -Self::EXTREME / 2.0
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.add(other).normalized()
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let exponent = (self.exponent + other.exponent).clamp(-Self::EXTREME, Self::EXTREME / 4.0);
        Self { mantissa: self.mantissa * other.mantissa, exponent }.normalized()
    }

    fn star(self) -> Option<Self> {
        let rest = 1.0 - self.mantissa * self.exponent.min(1.0).power_of_two();
        (rest > Self::ROUNDING).then(|| Self::of_weight(1.0 / rest))
    }

    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        self.accumulate(a, b)
    }

    #[inline(always)]
    fn normalized(self) -> Self {
        self.carry()
    }
}

impl Score for Sum {
    /// Near a double root, rounding moves the answer by its own square root, which is 10⁻⁸.
    const NEGLIGIBLE: f64 = 1e-7;

    fn of_weight(weight: f64) -> Self {
        // A subnormal float has no exponent to read.
        let lift: f64 = if weight.is_normal() { 0.0 } else { 64.0 };
        Self { mantissa: weight * lift.power_of_two(), exponent: -lift }.normalized()
    }

    fn ln(self) -> f64 {
        match self.is_zero() {
            true => f64::NEG_INFINITY,
            false if self.exponent.abs() < 1000.0 => {
                (self.mantissa * self.exponent.power_of_two()).ln()
            }
            false => self.mantissa.ln() + self.exponent * LN_2,
        }
    }
}

/// Whether there is a derivation, and whether one passes through a cycle that diverges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Blame(u32);

impl Blame {
    pub(super) fn of_cycle(index: usize) -> Self {
        Self(index as u32 + 2)
    }

    pub(super) fn cycle(self) -> Option<usize> {
        (self.0 as usize).checked_sub(2)
    }
}

impl Semiring for Blame {
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1);

    fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    fn plus(self, other: Self) -> Self {
        self.max(other)
    }

    fn times(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() { Self::ZERO } else { self.max(other) }
    }

    fn star(self) -> Option<Self> {
        Some(self.plus(Self::ONE))
    }
}
