//! Numbers of derivations, which soon outgrow an `f64`.

/// The exponent of zero. Sums of two stay far below every other exponent, and do not overflow.
const NOTHING: i64 = i64::MIN / 4;
/// Exponents stop here. Only a tower of ambiguous empty rules gets so far.
const MOST: i64 = 1 << 48;
const BIAS: i64 = 1023;
const FRACTION_BITS: u32 = 52;

/// `mantissa * 2^exponent`. It uses no `exp` or `log`, whose results differ between platforms.
#[derive(Clone, Copy, Debug)]
pub(super) struct Weight {
    mantissa: f64,
    exponent: i64,
}

impl Default for Weight {
    fn default() -> Self {
        Self { mantissa: 0.0, exponent: NOTHING }
    }
}

impl Weight {
    pub(super) const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    fn new(value: f64, exponent: i64) -> Self {
        if value == 0.0 {
            return Self::default();
        }
        let shift = (value.to_bits() >> FRACTION_BITS) as i64 - BIAS;
        Self { mantissa: value * power_of_two(-shift), exponent: (exponent + shift).min(MOST) }
    }

    /// The weight of a rule.
    pub(super) fn of(weight: f64) -> Self {
        // Only a normal number has its exponent where `new` looks for it, and one that it can undo.
        match weight {
            1.0 => Self::ONE,
            ..1.0 => Self::new(weight * power_of_two(64), -64),
            _ => Self::new(weight * power_of_two(-64), 64),
        }
    }

    pub(super) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub(super) fn plus(self, other: Self) -> Self {
        let top = self.exponent.max(other.exponent);
        Self::new(self.scaled(top) + other.scaled(top), top)
    }

    pub(super) fn times(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }

    /// The fraction that this is of a `whole` that includes it.
    pub(super) fn share_of(self, whole: Self) -> f64 {
        self.scaled(whole.exponent) / whole.mantissa
    }

    /// The sum of the products of `left`, read forwards, and `right`, read backwards.
    pub(super) fn convolve(left: &[Self], right: &[Self]) -> Self {
        let pairs = left.iter().zip(right.iter().rev());
        let top = pairs.map(|(a, b)| a.exponent + b.exponent).max().unwrap_or(NOTHING);
        let product = |a: &Self, b: &Self| {
            a.mantissa * b.mantissa * power_of_two(a.exponent + b.exponent - top)
        };
        // Four sums, so that no addition waits for the one before.
        let ((lefts, last), (first, rights)) = (left.as_chunks::<4>(), right.as_rchunks::<4>());
        let mut sums = [0.0; 4];
        for (a, b) in lefts.iter().zip(rights.iter().rev()) {
            (0..4).for_each(|lane| sums[lane] += product(&a[lane], &b[3 - lane]));
        }
        let rest = last.iter().zip(first.iter().rev()).map(|(a, b)| product(a, b));
        Self::new(rest.chain(sums).sum(), top)
    }

    fn scaled(self, exponent: i64) -> f64 {
        self.mantissa * power_of_two(self.exponent - exponent)
    }
}

/// 0 for an exponent that is too small.
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + BIAS).max(0) as u64) << FRACTION_BITS)
}
