//! The error of a campaign.

/// Why a campaign cannot go on.
#[derive(Debug, thiserror::Error)]
pub enum Trouble {
    #[error(transparent)]
    Read(#[from] gr1mine::format::ReadError),
    /// The file or program that failed, and how.
    #[error("{0}: {1}\n  help: check that it exists, can be read or written, and has room")]
    Io(String, std::io::Error),
    #[error("interrupted")]
    Interrupted,
}

/// Makes an error of input or output one about `path`.
pub(super) fn at(path: &std::path::Path) -> impl Fn(std::io::Error) -> Trouble {
    move |error| Trouble::Io(path.display().to_string(), error)
}
