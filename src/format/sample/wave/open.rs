//! Tells the format of a dump by its first bytes, and opens it.

use super::dump::{Dump, Halt, unreadable};
use super::{fst, ghw, vcd};
use flate2::bufread::MultiGzDecoder;
use std::io::{BufRead, BufReader, Read, Seek};

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const GHW_MAGIC: &[u8] = b"GHDLwave";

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
    if fst::is_start(start) {
        fst::open(file, Box::new(input), room)
    } else if start.starts_with(GZIP_MAGIC) {
        let unpacked = BufReader::new(MultiGzDecoder::new(input));
        open_stream(file, Box::new(unpacked), room)
    } else {
        open_stream(file, Box::new(input), room)
    }
}

/// Opens GHW or VCD, neither of which needs to seek. VCD has no magic number, so it is what
/// remains.
fn open_stream(file: &str, mut input: Box<dyn BufRead>, room: usize) -> Result<Dump, Halt> {
    let failed = |error| unreadable(file, None, error);
    if !input.fill_buf().map_err(failed)?.starts_with(GHW_MAGIC) {
        return vcd::open(file, input, room);
    }
    // One byte past the limit shows that the file is too large.
    let limit = room / ghw::LOADED_BYTES_PER_BYTE;
    let mut contents = Vec::new();
    input
        .take(limit as u64 + 1)
        .read_to_end(&mut contents)
        .map_err(failed)?;
    if contents.len() > limit {
        return Err(Halt::NoRoom);
    }
    ghw::open(file, contents)
}
