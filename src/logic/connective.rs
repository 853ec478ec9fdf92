//! The two connectives of negation normal form.

/// `&` or `|`. The two obey the same laws, so one function can serve both by taking this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    Or,
    And,
}

impl Connective {
    pub const BOTH: [Connective; 2] = [Connective::Or, Connective::And];

    /// The other connective, into which negation turns this one by De Morgan's laws.
    pub fn dual(self) -> Connective {
        match self {
            Connective::Or => Connective::And,
            Connective::And => Connective::Or,
        }
    }

    /// The neutral element: `true` for `&` and `false` for `|`. It is the value of the connective
    /// on no parts, and a part with this value changes nothing. A part with the other value decides
    /// the whole.
    pub fn neutral(self) -> bool {
        match self {
            Connective::Or => false,
            Connective::And => true,
        }
    }
}
