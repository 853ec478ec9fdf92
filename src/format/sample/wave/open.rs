//! Tells the format of a dump by its first bytes, and opens it.

use super::variable::{Dump, Halt, unreadable};
use super::{fst, ghw, vcd};
use std::io::{BufRead, BufReader, Read, Seek};

const GZIP: &[u8] = b"\x1f\x8b";
const GHW: &[u8] = b"GHDLwave";
/// An FST file starts with a header block, whose type is 0, unless it is wrapped.
const FST: [&[u8]; 2] = [&[0], &[fst::WRAPPER_BLOCK]];

/// Reads the header of a dump that may take `room` bytes.
pub(super) fn open(
    file: &str,
    input: impl Read + Seek + 'static,
    room: usize,
) -> Result<Dump, Halt> {
    let mut input = BufReader::new(input);
    let start = input
        .fill_buf()
        .map_err(|error| unreadable(file, None, error))?;
    if FST.iter().any(|magic| start.starts_with(magic)) {
        fst::open(file, Box::new(input), room)
    } else if start.starts_with(GZIP) {
        open_stream(
            file,
            Box::new(BufReader::new(flate2::bufread::MultiGzDecoder::new(input))),
            room,
        )
    } else {
        open_stream(file, Box::new(input), room)
    }
}

fn open_stream(file: &str, mut input: Box<dyn BufRead>, room: usize) -> Result<Dump, Halt> {
    let failed = |error| unreadable(file, None, error);
    if !input.fill_buf().map_err(failed)?.starts_with(GHW) {
        return vcd::open(file, input, room);
    }
    let most = room / ghw::GROWTH;
    let mut contents = Vec::new();
    input
        .take(most as u64 + 1)
        .read_to_end(&mut contents)
        .map_err(failed)?;
    if contents.len() > most {
        Err(Halt::NoRoom)
    } else {
        ghw::open(file, contents)
    }
}
