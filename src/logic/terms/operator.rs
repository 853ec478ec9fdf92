//! The operators of terms, and how each is written.

/// An operator or a function. Numbers are integers of any size, so nothing wraps around, and a
/// condition is the number 0 or 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Operator {
    /// `|`, `^` and `&` work bit by bit, so they serve conditions too. They take two operands or
    /// more.
    Or,
    Xor,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    ShiftLeft,
    ShiftRight,
    Plus,
    Minus,
    Times,
    /// It rounds down, so the remainder is never negative.
    Divide,
    Remainder,
    Not,
    /// Every bit flipped, also those above the width of a word.
    Complement,
    /// Exactly one bit is 1. A negative number has endlessly many that are.
    OneHot,
    /// At most one bit is 1.
    OneHotOrZero,
    /// The value at the next step. Only text has it: see [`Expression::delayed`].
    ///
    /// [`Expression::delayed`]: super::Expression::delayed
    Next,
    /// The value so many steps ago.
    Past(usize),
    Rose,
    Fell,
    /// It holds now or held at some earlier step.
    Once,
    /// The second operand holds now or held earlier, and the first at every step after that.
    Since,
    /// The first operand holds now or held earlier, and the second at no step from then on.
    Pending,
    /// The first operand held so many steps ago, and the second at no step from then on.
    Overdue(usize),
}

/// How an operator is written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Notation {
    /// Between its operands. A higher level binds more tightly, in the order of C and Verilog.
    Infix {
        level: u8,
    },
    Prefix,
    /// As a function of so many operands. A number of steps comes after those.
    Function {
        operands: usize,
    },
}

impl Operator {
    /// Each operator once. Those with a number of steps have 1.
    const ALL: [Operator; 28] = {
        use Operator::*;
        [
            Or,
            Xor,
            And,
            Equal,
            Unequal,
            Less,
            AtMost,
            Greater,
            AtLeast,
            ShiftLeft,
            ShiftRight,
            Plus,
            Minus,
            Times,
            Divide,
            Remainder,
            Not,
            Complement,
            OneHot,
            OneHotOrZero,
            Next,
            Past(1),
            Rose,
            Fell,
            Once,
            Since,
            Pending,
            Overdue(1),
        ]
    };

    pub fn spelt(text: &str) -> Option<Operator> {
        Operator::ALL
            .into_iter()
            .find(|operator| operator.spelling() == text)
    }

    pub fn spelling(self) -> &'static str {
        match self {
            Operator::Or => "|",
            Operator::Xor => "^",
            Operator::And => "&",
            Operator::Equal => "==",
            Operator::Unequal => "!=",
            Operator::Less => "<",
            Operator::AtMost => "<=",
            Operator::Greater => ">",
            Operator::AtLeast => ">=",
            Operator::ShiftLeft => "<<",
            Operator::ShiftRight => ">>",
            Operator::Plus => "+",
            Operator::Minus => "-",
            Operator::Times => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
            Operator::Not => "!",
            Operator::Complement => "~",
            Operator::OneHot => "onehot",
            Operator::OneHotOrZero => "onehot0",
            Operator::Next => "X",
            Operator::Past(_) => "past",
            Operator::Rose => "rose",
            Operator::Fell => "fell",
            Operator::Once => "once",
            Operator::Since => "since",
            Operator::Pending => "pending",
            Operator::Overdue(_) => "overdue",
        }
    }

    pub fn notation(self) -> Notation {
        use Operator::*;
        match self {
            Or => Notation::Infix { level: 0 },
            Xor => Notation::Infix { level: 1 },
            And => Notation::Infix { level: 2 },
            Equal | Unequal => Notation::Infix { level: 3 },
            Less | AtMost | Greater | AtLeast => Notation::Infix { level: 4 },
            ShiftLeft | ShiftRight => Notation::Infix { level: 5 },
            Plus | Minus => Notation::Infix { level: 6 },
            Times | Divide | Remainder => Notation::Infix { level: 7 },
            Not | Complement => Notation::Prefix,
            OneHot | OneHotOrZero | Next | Past(_) | Rose | Fell | Once => {
                Notation::Function { operands: 1 }
            }
            Since | Pending | Overdue(_) => Notation::Function { operands: 2 },
        }
    }

    /// For a comparison, the one that holds exactly when it does not.
    pub fn opposite(self) -> Option<Operator> {
        match self {
            Operator::Equal => Some(Operator::Unequal),
            Operator::Unequal => Some(Operator::Equal),
            Operator::Less => Some(Operator::AtLeast),
            Operator::AtLeast => Some(Operator::Less),
            Operator::AtMost => Some(Operator::Greater),
            Operator::Greater => Some(Operator::AtMost),
            _ => None,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.opposite().is_some()
    }

    pub fn is_bitwise(self) -> bool {
        matches!(self, Operator::Or | Operator::Xor | Operator::And)
    }

    /// Whether it reads earlier steps.
    pub fn looks_back(self) -> bool {
        use Operator::*;
        matches!(
            self,
            Past(_) | Rose | Fell | Once | Since | Pending | Overdue(_)
        )
    }
}
