//! What the cells of each column hold, over all files of a sample, and what kind that makes it.
//!
//! A log declares no types, and a short file may not show them: a real may happen to be whole, and
//! the levels `LOW`, `MID` and `HIGH` may happen to be only two words for bits.

use super::cell;
use super::digits::Digits;
use super::integer::{Flaw, Integer, Radix};
use super::table::Table;
use crate::format::limits::MAX_VALUES;
use crate::format::sample::width::Width;
use crate::format::{ReadError, Source};
use std::collections::HashMap;

/// Values *repeat* if there are this many cells for each. In free text there is about one.
const CELLS_PER_REPEATING_VALUE: usize = 2;

/// What a column holds. Reading refuses a cell that does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Bit,
    /// `bare` is the radix of digits without a prefix.
    Integer {
        bare: Radix,
        width: Width,
    },
    Real,
    Text,
}

/// What the cells of one column have shown.
#[derive(Clone, Debug, Default)]
pub(super) struct Profile {
    /// How many files have the column.
    files: usize,
    /// Some cell is a bit, an `x`, a `z` or a decimal number.
    has_plain_cell: bool,
    /// Some cell is neither a bit, an `x` or a `z`, nor missing.
    exceeds_bit: bool,
    /// Some cell is a number in any notation, `true` or `false`.
    pub has_number: bool,
    has_real: bool,
    has_flawed_number: bool,
    /// Some cell is neither a number nor a bit, and is not unknown.
    has_text: bool,
    /// Some cell would have no value in an enumeration.
    pub has_unknown: bool,
    width: Width,
    pub digits: Digits,
    /// The distinct cells that are not decimal numbers, up to one more than [`MAX_VALUES`].
    pub values: Vec<String>,
    /// How many cells had such a value.
    cells_with_values: usize,
    /// The first value in the file at hand, and whether any file has had a second.
    first_value: Option<String>,
    varies_within_file: bool,
}

impl Profile {
    fn observe(&mut self, text: &str) {
        // The usual cells are spared all parsing.
        if matches!(text, "0" | "1") {
            self.has_plain_cell = true;
            self.has_number = true;
            self.digits.observe(text);
            return;
        }
        let is_bit = cell::logic_value(text).is_some();
        let is_decimal = cell::number(text).is_some();
        self.exceeds_bit |= !is_bit;
        self.has_plain_cell |= (is_bit || is_decimal) && !cell::is_missing(text);
        if cell::lacks_name(text) {
            self.has_unknown = true;
            return;
        }
        if !is_decimal {
            self.observe_value(text);
        }
        if cell::is_missing(text) {
            return;
        }
        self.digits.observe(text);
        match Integer::parse(text, Radix::Decimal) {
            Ok(integer) => self.width = self.width.union(integer.width()),
            Err(Flaw::TooWide | Flaw::Overflow) => self.has_flawed_number = true,
            Err(Flaw::NotAnInteger) if cell::real(text).is_some() => self.has_real = true,
            Err(Flaw::NotAnInteger) if cell::plain_boolean(text).is_some() => {}
            Err(Flaw::NotAnInteger) => {
                self.has_text |= !is_bit;
                return;
            }
        }
        self.has_number = true;
    }

    fn observe_value(&mut self, text: &str) {
        self.cells_with_values += 1;
        let first = self.first_value.get_or_insert_with(|| text.to_owned());
        self.varies_within_file |= first != text;
        if self.values.len() <= MAX_VALUES && !self.values.iter().any(|value| value == text) {
            self.values.push(text.to_owned());
        }
    }

    pub fn kind(&self) -> Kind {
        let bare = self.digits.radix();
        if !self.exceeds_bit {
            Kind::Bit
        } else if bare != Radix::Decimal {
            let width = self.digits.width();
            Kind::Integer { bare, width }
        } else if self.has_text && !self.has_number {
            Kind::Text
        } else if self.has_real {
            Kind::Real
        } else if self.has_text && self.width == Width::BIT {
            // It is the text that has to be refused, and not a word for a bit before it.
            Kind::Bit
        } else {
            let width = self.width;
            Kind::Integer { bare, width }
        }
    }

    /// Whether no cell is a bit or a decimal number, so that the column may be one of remarks or of
    /// identifiers.
    pub fn is_all_words(&self) -> bool {
        self.exceeds_bit && !self.has_plain_cell
    }

    /// Whether numbers and text stand in one column, which no kind allows.
    pub fn is_mixed(&self) -> bool {
        self.has_number && self.has_text && self.digits.radix() == Radix::Decimal
    }

    /// Whether words behave as a signal does: every row has one of a few that change and repeat.
    pub fn has_repeating_values(&self) -> bool {
        let are_few = self.values.len() <= MAX_VALUES
            && self.cells_with_values >= CELLS_PER_REPEATING_VALUE * self.values.len();
        let are_single_words = self
            .values
            .iter()
            .all(|value| cell::can_be_index(value) && !value.contains(char::is_whitespace));
        let is_readable =
            !self.has_unknown && !self.has_flawed_number && !self.has_real && !self.is_mixed();
        are_few && are_single_words && is_readable && self.varies_within_file
    }
}

/// What the columns of some CSV files hold. With it, [`read_among`](super::read_among) gives a
/// column the same kind in each of them.
#[derive(Clone, Debug, Default)]
pub struct Profiles {
    files: usize,
    /// The position among `profiles` for each of the [`keys`].
    positions: HashMap<String, usize>,
    profiles: Vec<Profile>,
}

impl Profiles {
    /// Takes in the cells of one more file.
    pub fn observe(&mut self, source: &Source) -> Result<(), ReadError> {
        self.observe_table(&Table::new(source)?);
        Ok(())
    }

    pub(super) fn observe_table(&mut self, table: &Table) {
        self.files += 1;
        let mut positions = Vec::new();
        for key in keys(table) {
            let position = *self.positions.entry(key).or_insert(self.profiles.len());
            if position == self.profiles.len() {
                self.profiles.push(Profile::default());
            }
            self.profiles[position].files += 1;
            self.profiles[position].first_value = None;
            positions.push(position);
        }
        for row in table.rows() {
            // A row without any value is a gap, and says nothing of a column.
            if row.cells.iter().all(cell::is_empty_in_text) {
                continue;
            }
            for (column, &position) in positions.iter().enumerate() {
                self.profiles[position].observe(row.cell(column));
            }
        }
    }

    /// The profile of each column of `table`.
    pub(super) fn of(&self, table: &Table) -> Vec<Profile> {
        let mut profiles = Vec::new();
        for key in keys(table) {
            profiles.push(match self.positions.get(&key) {
                Some(&position) => self.profiles[position].clone(),
                None => Profile::default(),
            });
        }
        profiles
    }

    pub(super) fn is_in_all_files(&self, profile: &Profile) -> bool {
        profile.files >= self.files
    }
}

/// By what each column of `table` is matched between files: its name in any case, unless two
/// columns differ only so.
fn keys(table: &Table) -> Vec<String> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for name in &table.names {
        *counts.entry(name.to_lowercase()).or_default() += 1;
    }
    let mut keys = Vec::new();
    for name in &table.names {
        let lowercase = name.to_lowercase();
        keys.push(if counts[&lowercase] == 1 {
            lowercase
        } else {
            name.clone()
        });
    }
    keys
}
