//! The two connectives of negation normal form.

/// `&` or `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    Or,
    And,
}

impl Connective {
    pub const BOTH: [Connective; 2] = [Connective::Or, Connective::And];

    /// The other one, into which negation turns this one.
    pub fn dual(self) -> Connective {
        match self {
            Connective::Or => Connective::And,
            Connective::And => Connective::Or,
        }
    }

    /// Its value on no parts, which is also the value that a part may have without effect.
    pub fn neutral(self) -> bool {
        self == Connective::And
    }
}
