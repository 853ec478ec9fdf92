//! How each language spells its operators, and how tightly they bind.
//!
//! Wherever a string holds *spellings*, they are separated by single blanks.

use super::operators::Binary::{
    self, And, Iff, Implies, Or, Release, StrongRelease, Until, WeakUntil, Xor,
};
use super::operators::Unary::{self, Always, Eventually, Next, Not};

/// Pairs of spellings and what they stand for.
type Vocabulary<T> = &'static [(&'static str, T)];

/// Whether `a . b . c` is `(a . b) . c` or `a . (b . c)`.
#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    Left,
    Right,
}

/// The binary operators that bind equally tightly.
struct Level {
    grouping: Grouping,
    operators: Vocabulary<Binary>,
}

const fn left(operators: Vocabulary<Binary>) -> Level {
    Level {
        grouping: Grouping::Left,
        operators,
    }
}

const fn right(operators: Vocabulary<Binary>) -> Level {
    Level {
        grouping: Grouping::Right,
        operators,
    }
}

/// A binary operator, and how it binds in one language.
#[derive(Clone, Copy, PartialEq)]
pub struct Infix {
    pub operator: Binary,
    /// From 0 for the loosest.
    pub level: usize,
    pub grouping: Grouping,
}

/// Whether a language has `/* */` comments, and whether one may hold another.
#[derive(Clone, Copy, PartialEq)]
pub enum BlockComments {
    Absent,
    Flat,
    Nested,
}

pub struct Language {
    /// The loosest first. Every unary operator binds more tightly than all of these.
    levels: &'static [Level],
    unary: Vocabulary<Unary>,
    constants: Vocabulary<bool>,
    pub(super) line_comments: &'static [&'static str],
    pub(super) block_comments: BlockComments,
    /// What a name may hold besides letters, digits and `_`.
    pub(super) name_marks: &'static str,
    /// Whether it has Spot's shorthands: `GFa` for `G F a`, `a Ub` for `a U b`, `a=0` for `!a`, and
    /// constants in any case.
    pub(super) has_shorthands: bool,
    /// Whether it has `<<` and `>>`, and numbers such as `0xff`, `8'hff` and `1.5e-3`.
    pub(super) has_arithmetic: bool,
    /// The constructs that we do not read, each with what a message calls it.
    refused: Vocabulary<&'static str>,
    /// What to tell the writer of a formula that cannot be read.
    pub remedy: &'static str,
}

impl Language {
    pub(super) fn infix(&self, token: &str) -> Option<Infix> {
        self.levels.iter().enumerate().find_map(|(index, level)| {
            Some(Infix {
                operator: look_up(level.operators, token)?,
                level: index,
                grouping: level.grouping,
            })
        })
    }

    pub(super) fn unary(&self, token: &str) -> Option<Unary> {
        look_up(self.unary, token)
    }

    pub(super) fn has_operator(&self, token: &str) -> bool {
        self.infix(token).is_some() || self.unary(token).is_some()
    }

    pub(super) fn constant(&self, token: &str) -> Option<bool> {
        if self.has_shorthands {
            look_up(self.constants, &token.to_ascii_lowercase())
        } else {
            look_up(self.constants, token)
        }
    }

    /// What the construct of `token` is called, if we do not read it.
    pub(super) fn refused_construct(&self, token: &str) -> Option<&'static str> {
        look_up(self.refused, token)
    }
}

fn look_up<T: Copy>(vocabulary: Vocabulary<T>, token: &str) -> Option<T> {
    vocabulary
        .iter()
        .find(|(spellings, _)| spells(spellings, token))
        .map(|&(_, meaning)| meaning)
}

/// Whether `word` is one of the blank-separated `spellings`.
pub fn spells(spellings: &str, word: &str) -> bool {
    spellings.split(' ').any(|spelling| spelling == word)
}

/// The formulas in our JSON.
pub const OWN: Language = Language {
    levels: &[left(&[("|", Or)]), left(&[("&", And)])],
    unary: &[("!", Not), ("X", Next)],
    constants: &[("false", false), ("true", true)],
    line_comments: &[],
    block_comments: BlockComments::Absent,
    name_marks: "",
    has_shorthands: false,
    has_arithmetic: false,
    refused: &[],
    remedy: "write a formula as a string, with the names in env and sys, \
        ! & | X(name) true false and parentheses",
};

/// Terms, and the formulas in our JSON that read them. Their operators are those of `logic`.
pub const TERMS: Language = Language {
    has_arithmetic: true,
    remedy: "write a condition on the signals, such as `fill > 2`, `state == IDLE`, \
        `stable(data)` or `past(req, 2)`",
    ..OWN
};

/// LTL as Spot reads it.
pub const SPOT: Language = Language {
    levels: &[
        right(&[("-> => --> → ⟶ ⇒ ⟹", Implies), ("<-> <=> <--> ↔ ⇔", Iff)]),
        left(&[("| || \\/ + ∨ ∪", Or)]),
        left(&[("xor ^ ⊕", Xor)]),
        left(&[("& && /\\ * ∧ ∩", And)]),
        right(&[
            ("U", Until),
            ("W", WeakUntil),
            ("R V", Release),
            ("M", StrongRelease),
        ]),
    ],
    unary: &[
        ("! ~ ¬", Not),
        ("X () ○ ◯ Ⓧ", Next),
        ("G [] □ ⬜ ◻", Always),
        ("F <> ◇ ⋄ ♢", Eventually),
    ],
    constants: &[("false 0", false), ("true 1", true)],
    line_comments: &["#"],
    block_comments: BlockComments::Flat,
    name_marks: ".",
    has_shorthands: true,
    has_arithmetic: false,
    refused: &[("{", "a regular expression")],
    remedy: "write LTL as Spot reads it; a name that starts with F, G or X goes in double quotes",
};

/// The formulas of basic TLSF.
pub const TLSF: Language = Language {
    levels: &[
        left(&[("R", Release)]),
        right(&[("U", Until)]),
        right(&[("W", WeakUntil)]),
        right(&[("-> IMPLIES", Implies), ("<-> EQUIV", Iff)]),
        left(&[("|| OR", Or)]),
        left(&[("&& AND", And)]),
    ],
    unary: &[
        ("! NOT", Not),
        ("X", Next),
        ("G", Always),
        ("F", Eventually),
    ],
    constants: &[("false", false), ("true", true)],
    line_comments: &["//"],
    block_comments: BlockComments::Nested,
    name_marks: "@'",
    has_shorthands: false,
    has_arithmetic: false,
    refused: &[
        ("Y H O S T", "a past-time operator"),
        (
            "GLOBAL PARAMETERS DEFINITIONS enum",
            "a section of full TLSF",
        ),
        (
            "+ - * / % == != < > <= >= EQ NEQ LE GE LEQ GEQ \
                PLUS MINUS MUL DIV MOD SIZE SIZEOF MIN MAX SUM PROD",
            "arithmetic",
        ),
    ],
    remedy: "write basic TLSF; `syfco -f basic` turns full TLSF into it",
};

/// The tokens of Spectra. Its operators have types, and are in its own parser.
pub const SPECTRA: Language = Language {
    levels: &[],
    unary: &[],
    constants: &[],
    line_comments: &["//", "--"],
    block_comments: BlockComments::Flat,
    name_marks: "^",
    has_shorthands: false,
    has_arithmetic: false,
    refused: &[
        ("GE GEF", "an existential guarantee"),
        ("weight", "a weight for an energy game"),
        ("regexp regtest", "a regular expression outside a trigger"),
    ],
    remedy: "correct it or leave it out; Spectra has `=`, `&`, `|` and `next(a)`, and a `;` after \
        each item",
};

/// Its reader has a grammar of its own, so only the tokens are described here.
pub const STRUCTURED_SLUGS: Language = Language {
    levels: &[],
    unary: &[],
    constants: &[],
    line_comments: &[],
    block_comments: BlockComments::Absent,
    name_marks: ".",
    has_shorthands: false,
    has_arithmetic: false,
    refused: &[
        ("G F U W [] <>", "a temporal operator other than X"),
        ("$ ?", "a buffer of .slugsin"),
        ("LEASTSIGNIFICANTBITOVERWRITES", "an operator on bits"),
    ],
    remedy: "write one variable or one formula a line, such as `n: 0...5` or `a -> (n' = n + 1)`",
};
