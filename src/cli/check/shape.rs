//! The conjuncts of a file, for the jobs that take them one by one.

use gr1mine::Spec;
use gr1mine::format::{Document, ReadError};

/// The GR(1) form of `document`, which is read from `file`. Who drives a signal need not be known.
/// `flag` is the option that needs the form.
pub fn gr1_form<'a>(document: &'a Document, file: &str, flag: &str) -> Result<&'a Spec, ReadError> {
    if let Some(spec) = document.plain_spec() {
        return Ok(spec);
    }
    let remedy = format!(
        "{flag} needs GR(1) shape: initial conditions, G with at most one X, and G F; without it any LTL will do"
    );
    if !document.has_split() {
        return Err(ReadError::new(
            file,
            None,
            "the formula does not have GR(1) shape",
            remedy,
        ));
    }
    document.spec().map_err(|mut error| {
        // The reader's advice on shape says that the command takes any LTL, which is not so under
        // this flag.
        if error.remedy.contains("GR(1) shape") {
            error.remedy = remedy;
        }
        error
    })
}
