//! Lays out the columns of a log anew, so that its numbers are wider and its enumerations have more
//! values. No value changes by that.

use super::width::Width;

/// A column after widening.
struct Column {
    name: String,
    /// The old column that it copies. Without one it is 0 throughout.
    source: Option<usize>,
    /// An old column of the same signal, whose side it shares.
    sibling: usize,
}

/// The columns of a log, while they are being widened.
pub(super) struct Widening {
    columns: Vec<Column>,
}

impl Widening {
    pub fn new(names: &[String]) -> Self {
        let mut columns = Vec::new();
        for (position, name) in names.iter().enumerate() {
            columns.push(Column {
                name: name.clone(),
                source: Some(position),
                sibling: position,
            });
        }
        Widening { columns }
    }

    /// Gives the number `signal` the width `new`, in the place of its lowest bit. The bits that are
    /// added repeat the sign.
    pub fn widen(&mut self, signal: &str, old: Width, new: Width) {
        let old_names = old.column_names(signal);
        let old_columns: Vec<&Column> = old_names
            .iter()
            .map(|name| &self.columns[self.position(name)])
            .collect();
        let sign = old_columns.get(old.bits).and_then(|column| column.source);
        let mut widened = Vec::new();
        for (index, name) in new.column_names(signal).into_iter().enumerate() {
            let source = if index < old.bits {
                old_columns[index].source
            } else {
                sign
            };
            widened.push(Column {
                name,
                source,
                sibling: old_columns[index.min(old.bits - 1)].sibling,
            });
        }
        let first = old_names.iter().map(|name| self.position(name)).min();
        let place = first.expect("a number has a column");
        self.columns
            .retain(|column| !old_names.contains(&column.name));
        self.columns.splice(place..place, widened);
    }

    /// Adds a column of zeros called `name`, after the column `sibling`.
    pub fn add_zeros(&mut self, name: &str, sibling: &str) {
        let position = self.position(sibling);
        let column = Column {
            name: name.to_owned(),
            source: None,
            sibling: self.columns[position].sibling,
        };
        self.columns.insert(position + 1, column);
    }

    pub fn has(&self, name: &str) -> bool {
        self.columns.iter().any(|column| column.name == name)
    }

    fn position(&self, name: &str) -> usize {
        let position = self.columns.iter().position(|column| column.name == name);
        position.expect("a log has the columns of its numbers and enumerations")
    }

    pub fn names(&self) -> Vec<String> {
        let names = self.columns.iter().map(|column| column.name.clone());
        names.collect()
    }

    /// For each column, the old one that it copies.
    pub fn sources(&self) -> Vec<Option<usize>> {
        self.columns.iter().map(|column| column.source).collect()
    }

    /// For each column, an old one whose side it shares.
    pub fn siblings(&self) -> Vec<usize> {
        self.columns.iter().map(|column| column.sibling).collect()
    }
}
