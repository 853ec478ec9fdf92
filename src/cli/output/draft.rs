//! Writing a file whole or not at all, and leaving it the same file: its links, its owner and its
//! permissions stay.

use crate::cli::failure::Failure;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// The most symbolic links that are followed in a row, as on Linux.
const MOST_LINKS: usize = 40;

/// How the names of unfinished files and folders start. The dot hides them.
pub const DRAFT_PREFIX: &str = ".gr1mine";

/// A file in the making. It takes its place when it is finished; dropped before that, it leaves
/// nothing behind.
pub struct Draft {
    /// As the user gave it.
    name: String,
    delivery: Delivery,
}

/// How what is written reaches its place.
enum Delivery {
    /// It is there already: in a device, a pipe or an open stream.
    Direct,
    /// It is in a new file beside its place, which is renamed in one atomic step.
    Rename { from: TempPath, to: PathBuf },
    /// It is copied into the old file, as a new one would lack its hard links or its owner.
    Copy { from: File, into: File },
}

impl Draft {
    /// The draft, and the file to write it to.
    pub fn new(path: &Path) -> Result<(Draft, File), Failure> {
        let name = path.display().to_string();
        match open(path) {
            Ok((delivery, file)) => Ok((Draft { name, delivery }, file)),
            Err(error) => Err(Failure::write(name, error)),
        }
    }

    /// Puts the file in its place, if it was `written` without an error.
    pub fn finish(self, written: io::Result<()>) -> Result<(), Failure> {
        let delivered = written.and_then(|()| match self.delivery {
            Delivery::Direct => Ok(()),
            Delivery::Rename { from, to } => from.persist(to).map_err(|failed| failed.error),
            Delivery::Copy { from, into } => overwrite(&from, &into),
        });
        delivered.map_err(|error| Failure::write(self.name, error))
    }
}

/// Follows symbolic links by hand, so that the file at their end is replaced and not the link.
fn open(path: &Path) -> io::Result<(Delivery, File)> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        if is_folder_of_streams(&folder) {
            return Ok((Delivery::Direct, open_stream(&path)?));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return open_in(&folder, path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether `folder` lists the open files of a process, as `/dev/fd` does.
fn is_folder_of_streams(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

/// A stream that is open already. It goes on from where it stands, so that `-o /dev/stdout >> log`
/// appends.
fn open_stream(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        if is_own_stream(path, "1") {
            return Ok(io::stdout().as_fd().try_clone_to_owned()?.into());
        } else if is_own_stream(path, "2") {
            return Ok(io::stderr().as_fd().try_clone_to_owned()?.into());
        }
    }
    File::options().append(true).open(path)
}

/// Whether `path` names the file descriptor `number` of this process, and not of another.
#[cfg(unix)]
fn is_own_stream(path: &Path, number: &str) -> bool {
    let own_folder = fs::canonicalize("/dev/fd").ok();
    let folder = path
        .parent()
        .and_then(|folder| fs::canonicalize(folder).ok());
    folder == own_folder && path.ends_with(number)
}

/// `path` is no symbolic link, and is in `folder`.
fn open_in(folder: &Path, path: PathBuf) -> io::Result<(Delivery, File)> {
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Ok((Delivery::Direct, File::options().write(true).open(path)?));
    }
    let beside = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .make_in(folder, |name| File::create_new(name));
    let draft = match beside {
        Ok(new) if old.as_ref().is_none_or(|old| take_over(new.as_file(), old)) => {
            let (file, from) = new.into_parts();
            return Ok((Delivery::Rename { from, to: path }, file));
        }
        Ok(_) => tempfile::tempfile_in(folder)?,
        // A file may be writable in a folder that is not.
        Err(error) if old.is_some() && error.kind() == ErrorKind::PermissionDenied => {
            tempfile::tempfile()?
        }
        Err(error) => return Err(error),
    };
    let delivery = Delivery::Copy {
        from: draft.try_clone()?,
        into: File::options().write(true).open(path)?,
    };
    Ok((delivery, draft))
}

/// Gives `new` the owner and the permissions of `old`. False if it cannot stand in for it.
fn take_over(new: &File, old: &Metadata) -> bool {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 || fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
            return false;
        }
    }
    new.set_permissions(old.permissions()).is_ok()
}

/// Gives `old` the contents of `new`. What makes it longer is written first, so a full disk leaves
/// it as it was.
fn overwrite(mut new: &File, mut old: &File) -> io::Result<()> {
    let old_length = old.seek(SeekFrom::End(0))?;
    new.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = io::copy(&mut new, &mut old) {
        old.set_len(old_length)?;
        return Err(error);
    }
    new.rewind()?;
    old.rewind()?;
    io::copy(&mut new.take(old_length), &mut old)?;
    old.set_len(new.metadata()?.len())
}
