//! FNV-1a, which is the same on every machine and in every version.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::path::Path;

// The two constants of the 64-bit hash, as its definition gives them.
const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const PRIME: u64 = 0x100_0000_01b3;

fn extended(mut hash: u64, bytes: &[u8]) -> u64 {
    for &byte in bytes {
        hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
    }
    hash
}

/// The hash of `parts`. Each is followed by a zero, so that it matters where one ends.
pub(super) fn hash(parts: &[&[u8]]) -> String {
    let mut hash = OFFSET_BASIS;
    for part in parts {
        hash = extended(hash, part);
        hash = extended(hash, &[0]);
    }
    format!("{hash:016x}")
}

/// The hash of a file. It is read in pieces, as this process has to stay small.
pub(super) fn hash_file(path: &Path) -> io::Result<String> {
    let mut reader = BufReader::new(File::open(path)?);
    let mut hash = OFFSET_BASIS;
    loop {
        let piece = reader.fill_buf()?;
        if piece.is_empty() {
            return Ok(format!("{hash:016x}"));
        }
        hash = extended(hash, piece);
        let length = piece.len();
        reader.consume(length);
    }
}
