//! An oracle for terms. It has its own syntax [`tree`], which it prints as text for the crate to
//! read, and gives the [`meaning`] of that by integer arithmetic. [`draw`] makes random rules over
//! a [`vocabulary`], and [`agree`] compares the crate with the oracle.

pub mod agree;
pub mod draw;
pub mod meaning;
pub mod tree;
pub mod vocabulary;
