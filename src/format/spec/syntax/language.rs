//! The operators of each language, and how tightly they bind.

#[derive(Clone, Copy, PartialEq)]
pub enum Binary {
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unary {
    Not,
    Next,
    Always,
    Eventually,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    Left,
    Right,
}

/// The operators that bind equally tightly. Each has its spellings, separated by blanks.
type Precedence = (Grouping, &'static [(&'static str, Binary)]);

pub struct Language {
    /// The loosest first. Every unary operator binds more tightly than all of these.
    pub levels: &'static [Precedence],
    pub unary: &'static [(&'static str, Unary)],
    /// The spellings of false, and of true.
    pub constants: [&'static str; 2],
    pub line_comments: &'static [&'static str],
    /// If there are `/* */` comments, whether they nest.
    pub block_comments: Option<bool>,
    /// What a name may hold besides letters, digits and `_`.
    pub name_marks: &'static str,
    /// Whether it has Spot's shorthands: `GFa` for `G F a`, `a Ub` for `a U b`, `a=0` for `!a`, and
    /// constants in any case.
    pub has_shorthands: bool,
    /// What we do not read: its spellings, and what it is called.
    pub refused: &'static [(&'static str, &'static str)],
    /// What to tell the writer of a formula that cannot be read.
    pub remedy: &'static str,
}

impl Language {
    pub fn has_operator(&self, token: &str) -> bool {
        let binary = self
            .levels
            .iter()
            .flat_map(|(_, operators)| *operators)
            .map(|(spellings, _)| spellings);
        binary
            .chain(self.unary.iter().map(|(spellings, _)| spellings))
            .any(|spellings| spells(spellings, token))
    }
}

/// Whether `word` is one of the blank-separated `spellings`.
pub fn spells(spellings: &str, word: &str) -> bool {
    spellings.split(' ').any(|spelling| spelling == word)
}

use Binary::{And, Iff, Implies, Or, Release, StrongRelease, Until, WeakUntil, Xor};
use Grouping::{Left, Right};
use Unary::{Always, Eventually, Next, Not};

/// The formulas in our JSON.
pub const OWN: Language = Language {
    levels: &[(Left, &[("|", Or)]), (Left, &[("&", And)])],
    unary: &[("!", Not), ("X", Next)],
    constants: ["false", "true"],
    line_comments: &[],
    block_comments: None,
    name_marks: "",
    has_shorthands: false,
    refused: &[],
    remedy: "write a formula as a string, with the names in env and sys, ! & | X(name) true false and parentheses",
};

pub const SPOT: Language = Language {
    levels: &[
        (
            Right,
            &[("-> => --> → ⟶ ⇒ ⟹", Implies), ("<-> <=> <--> ↔ ⇔", Iff)],
        ),
        (Left, &[("| || \\/ + ∨ ∪", Or)]),
        (Left, &[("xor ^ ⊕", Xor)]),
        (Left, &[("& && /\\ * ∧ ∩", And)]),
        (
            Right,
            &[
                ("U", Until),
                ("W", WeakUntil),
                ("R V", Release),
                ("M", StrongRelease),
            ],
        ),
    ],
    unary: &[
        ("! ~ ¬", Not),
        ("X () ○ ◯ Ⓧ", Next),
        ("G [] □ ⬜ ◻", Always),
        ("F <> ◇ ⋄ ♢", Eventually),
    ],
    constants: ["false 0", "true 1"],
    line_comments: &["#"],
    block_comments: Some(false),
    name_marks: ".",
    has_shorthands: true,
    refused: &[("{", "a regular expression")],
    remedy: "write LTL as Spot reads it; a name that starts with F, G or X goes in double quotes",
};

pub const TLSF: Language = Language {
    levels: &[
        (Left, &[("R", Release)]),
        (Right, &[("U", Until)]),
        (Right, &[("W", WeakUntil)]),
        (Right, &[("-> IMPLIES", Implies), ("<-> EQUIV", Iff)]),
        (Left, &[("|| OR", Or)]),
        (Left, &[("&& AND", And)]),
    ],
    unary: &[
        ("! NOT", Not),
        ("X", Next),
        ("G", Always),
        ("F", Eventually),
    ],
    constants: ["false", "true"],
    line_comments: &["//"],
    block_comments: Some(true),
    name_marks: "@'",
    has_shorthands: false,
    refused: &[
        ("Y H O S T", "a past-time operator"),
        (
            "GLOBAL PARAMETERS DEFINITIONS enum",
            "a section of full TLSF",
        ),
        (
            "+ - * / % == != < > <= >= EQ NEQ LE GE LEQ GEQ PLUS MINUS MUL DIV MOD SIZE SIZEOF MIN MAX SUM PROD",
            "arithmetic",
        ),
    ],
    remedy: "write basic TLSF; `syfco -f basic` turns full TLSF into it",
};

pub const SPECTRA: Language = Language {
    levels: &[
        (Right, &[("-> implies", Implies)]),
        (Left, &[("<-> iff", Iff)]),
        (Left, &[("| or", Or), ("xor", Xor)]),
        (Left, &[("& and", And)]),
        (Left, &[("=", Iff), ("!=", Xor)]),
    ],
    unary: &[("!", Not), ("next", Next)],
    constants: ["false FALSE", "true TRUE"],
    line_comments: &["//", "--"],
    block_comments: Some(false),
    name_marks: "^",
    has_shorthands: false,
    refused: &[
        (
            "Y PREV H HISTORICALLY O ONCE S SINCE T TRIGGERED",
            "a past-time operator",
        ),
        ("Int + - * / % mod < > <= >=", "integer arithmetic"),
        ("{ type", "an enumeration or a type"),
        ("forall exists", "a quantifier"),
        ("GE GEF", "an existential guarantee"),
        (
            "import pattern predicate monitor counter weight regexp regtest trig",
            "a construct beyond Boolean GR(1)",
        ),
    ],
    remedy: "keep to Boolean Spectra: boolean variables and arrays, define, and ini, G, alw and GF constraints",
};
