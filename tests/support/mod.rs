//! What the tests and fuzz targets share: oracles that use none of the crate's evaluation or
//! search, and random inputs.
#![allow(dead_code)] // Each program uses a part of this.

pub mod designs;
pub mod oracle;
pub mod pair;
pub mod random;
pub mod spell;
pub mod verify;

use gr1mine::Sample;
use gr1mine::format::{self, Source, Split};

pub fn sample(text: &str) -> Sample {
    format::trace::read(&Source::new("test", text))
        .unwrap()
        .into_sample(&Split::default())
        .unwrap()
}
