//! Vectors that only one type of key can index.
//!
//! Every look-up checks its bounds. Leaving the checks out saves 10% of the time at best, which is
//! not worth `unsafe` code throughout the solver.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use super::{Lit, Var};

/// Something that numbers the entries of a [`Map`].
pub trait Key: Copy {
    /// How many entries a variable takes.
    const PER_VAR: usize;

    /// The index of this key's entry.
    fn slot(self) -> usize;
}

impl Key for Var {
    const PER_VAR: usize = 1;

    fn slot(self) -> usize {
        self.index()
    }
}

impl Key for Lit {
    const PER_VAR: usize = 2;

    fn slot(self) -> usize {
        self.code() as usize
    }
}

/// One `T` for each variable, or for each literal.
pub struct Map<K, T>(Vec<T>, PhantomData<K>);

impl<K, T> Default for Map<K, T> {
    fn default() -> Self {
        Map(Vec::new(), PhantomData)
    }
}

impl<K: Key, T: Clone> Map<K, T> {
    /// Makes room for `vars` variables, and gives the new entries `value`.
    pub fn grow(&mut self, vars: usize, value: T) {
        self.0.resize(vars * K::PER_VAR, value);
    }

    pub fn entries(&self) -> &[T] {
        &self.0
    }

    pub fn entries_mut(&mut self) -> &mut [T] {
        &mut self.0
    }

    pub fn bytes(&self) -> usize {
        bytes(&self.0)
    }
}

impl<K: Key, T> Index<K> for Map<K, T> {
    type Output = T;

    #[inline]
    fn index(&self, key: K) -> &T {
        &self.0[key.slot()]
    }
}

impl<K: Key, T> IndexMut<K> for Map<K, T> {
    #[inline]
    fn index_mut(&mut self, key: K) -> &mut T {
        &mut self.0[key.slot()]
    }
}

/// The memory that `vec` has allocated.
pub fn bytes<T>(vec: &Vec<T>) -> usize {
    vec.capacity() * size_of::<T>()
}
