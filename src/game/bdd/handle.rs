//! A BDD as its user holds it, and the operations that make one.
//!
//! The store knows all its handles, and changes their contents when it moves or reorders them.

use super::Snapshot;
use super::variable::{Time, Variables};
use oxidd::BooleanFunction;
use oxidd::bcdd::BCDDFunction;
use std::cell::{Ref, RefCell};
use std::rc::{Rc, Weak};

/// A Boolean function. Clones are cheap. All BDDs that meet in an operation are of one store.
#[derive(Clone)]
pub struct Bdd(Rc<RefCell<Form>>);

/// All BDDs of a store have the same form.
pub(super) enum Form {
    Separate(Snapshot),
    Shared(BCDDFunction),
}

pub(super) enum Operation<'a> {
    And(&'a Bdd, &'a Bdd),
    Or(&'a Bdd, &'a Bdd),
    /// The first and not the second.
    Without(&'a Bdd, &'a Bdd),
    /// The relational product: where both hold for some values of the variables.
    AndExists(&'a Bdd, &'a Bdd, &'a Variables),
    /// Each variable replaced by its partner of this time. The BDD reads none of that time.
    Shift(&'a Bdd, Time),
}

impl Bdd {
    pub fn is_false(&self) -> bool {
        match &*self.0.borrow() {
            Form::Separate(own) => own.is_false(),
            Form::Shared(own) => !own.satisfiable(),
        }
    }

    pub fn is_true(&self) -> bool {
        match &*self.0.borrow() {
            Form::Separate(own) => own.is_true(),
            Form::Shared(own) => own.valid(),
        }
    }

    /// True only if the two are the same function. Separate BDDs may be that, and still store their
    /// nodes in different orders.
    pub fn is_identical(&self, other: &Bdd) -> bool {
        match (&*self.0.borrow(), &*other.0.borrow()) {
            (Form::Separate(own), Form::Separate(other)) => own == other,
            (Form::Shared(own), Form::Shared(other)) => own == other,
            _ => false,
        }
    }

    pub(super) fn separate(&self) -> Ref<'_, Snapshot> {
        Ref::map(self.0.borrow(), |form| match form {
            Form::Separate(own) => own,
            Form::Shared(_) => unreachable!("the store has no table yet"),
        })
    }

    pub(super) fn shared(&self) -> BCDDFunction {
        match &*self.0.borrow() {
            Form::Shared(own) => own.clone(),
            Form::Separate(_) => unreachable!("the store has moved all BDDs into its table"),
        }
    }

    pub(super) fn replace(&self, form: Form) {
        self.0.replace(form);
    }
}

/// The handles that a store has given out.
#[derive(Default)]
pub(super) struct Handles(Vec<Weak<RefCell<Form>>>);

impl Handles {
    pub fn add(&mut self, form: Form) -> Bdd {
        if self.0.len() == self.0.capacity() {
            self.0.retain(|handle| handle.strong_count() > 0);
            // As many again are added before the next sweep, which pays for it.
            self.0.reserve(self.0.len());
        }
        let handle = Rc::new(RefCell::new(form));
        self.0.push(Rc::downgrade(&handle));
        Bdd(handle)
    }

    /// Those that are still held.
    pub fn live(&self) -> Vec<Bdd> {
        self.0.iter().filter_map(Weak::upgrade).map(Bdd).collect()
    }
}
