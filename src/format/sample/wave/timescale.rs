//! Lengths of time with a unit, such as the `10 ns` in which a dump counts.

/// The units of time, each a thousandth of the one before.
const UNITS: [&str; 8] = ["s", "ms", "us", "ns", "ps", "fs", "as", "zs"];
/// The powers of ten from one of the [`UNITS`] to the next.
const POWERS_PER_UNIT: i32 = 3;

/// A length of time: `factor` times ten to the power `exponent` seconds.
#[derive(Clone, Copy)]
pub(super) struct Timescale {
    pub factor: f64,
    /// That of one of the [`UNITS`]: 0, -3, -6, ...
    pub exponent: i32,
}

impl Timescale {
    /// From a number and a unit, such as `10 ns`.
    pub fn parse(text: &str) -> Option<Timescale> {
        let number = text.trim_end_matches(char::is_alphabetic);
        let unit = text[number.len()..].replace('µ', "u");
        let position = UNITS
            .iter()
            .position(|known| known.eq_ignore_ascii_case(&unit))?;
        Some(Timescale {
            factor: number.trim().parse().ok()?,
            exponent: -POWERS_PER_UNIT * position as i32,
        })
    }

    /// Ten to the power `exponent` seconds, in the largest unit that is no longer than that.
    pub fn from_exponent(exponent: i32) -> Option<Timescale> {
        let position = -exponent.div_euclid(POWERS_PER_UNIT).min(0);
        if position >= UNITS.len() as i32 {
            return None;
        }
        let unit_exponent = -POWERS_PER_UNIT * position;
        Some(Timescale {
            factor: 10_f64.powi(exponent - unit_exponent),
            exponent: unit_exponent,
        })
    }

    pub fn unit(self) -> &'static str {
        UNITS[(-self.exponent / POWERS_PER_UNIT) as usize]
    }

    /// How many times `other` goes into this.
    pub fn in_units_of(self, other: Timescale) -> f64 {
        self.factor * 10_f64.powi(self.exponent - other.exponent) / other.factor
    }
}
