//! Where a conjunct comes from in its file.

/// The place and the purpose of a conjunct of a Spectra or structured slugs file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Provenance {
    /// The line, from 1, of the constraint or the declaration that it is a part of.
    pub line: usize,
    /// The name of that constraint, monitor or counter, if it has one.
    pub label: Option<String>,
    /// Why it is there.
    pub role: Role,
}

/// Why a specification has a conjunct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The file states it as an assumption or a guarantee.
    Stated,
    /// It keeps a variable of the design within its type.
    Domain,
    /// It gives a monitor or a counter its value.
    Monitor,
    /// It moves the automaton of a pattern or a trigger, or keeps a computed variable within its type.
    Automaton,
}

impl Role {
    /// Whether the file's author has written it, and so could change it.
    pub fn is_written(self) -> bool {
        matches!(self, Role::Stated | Role::Monitor)
    }
}
