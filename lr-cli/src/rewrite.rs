//! Gives a file new text, and leaves all else about it as it is.
//!
//! The text goes to a spare file first, so a full disk or a limit on size strikes before the file is touched. The spare
//! then takes the file's place in one step, if it can be given the same owner, mode and extended attributes. If it cannot, or
//! the file has other hard links, the file is written in place. Should the machine stop then, the text is whole beside it.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::{Builder, NamedTempFile};

/// Writes `new` to the file at `path`, unless that no longer holds `old`.
pub fn rewrite(path: &Path, old: &str, new: &str) -> io::Result<()> {
    if !path.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    // The system would let root write it.
    if fs::metadata(path)?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let path: &Path = &fs::canonicalize(path)?;
    let mut spare: NamedTempFile = spare(path, new)?;
    let mut file: File = File::options().read(true).write(true).open(path)?;
    let can_replace: bool = imitate(spare.as_file(), &file).unwrap_or(false);
    if fs::read(path)? != old.as_bytes() {
        return Err(io::Error::other("it has changed since it was read, and is left as it is now"));
    }
    if can_replace {
        // This fails if the spare is on another file system, or the file is a mount point.
        let Err(refused) = spare.persist(path) else { return Ok(()) };
        spare = refused.file;
    }
    let Err(error) = overwrite(&mut file, new) else { return Ok(()) };
    if overwrite(&mut file, old).is_ok() {
        return Err(error);
    }
    let (_, kept): (File, PathBuf) = spare.keep()?;
    Err(io::Error::other(format!("{error}; it may be damaged, but its new text is whole in {}", kept.display())))
}

/// A hidden file with `text` beside `path`, or in the temporary folder if no file can be made there.
fn spare(path: &Path, text: &str) -> io::Result<NamedTempFile> {
    let mut builder = Builder::new();
    builder.prefix(".lr-fmt-");
    let mut spare: NamedTempFile =
        builder.tempfile_in(path.parent().unwrap_or(path)).or_else(|_| builder.tempfile())?;
    overwrite(spare.as_file_mut(), text)?;
    Ok(spare)
}

/// Gives `spare` all that `file` has besides its text, and returns whether it can then take its place.
#[cfg(target_os = "linux")]
fn imitate(spare: &File, file: &File) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let metadata: fs::Metadata = file.metadata()?;
    if metadata.nlink() != 1 {
        return Ok(false);
    }
    fchown(spare, Some(metadata.uid()), Some(metadata.gid()))?;
    for name in file.list_xattr()? {
        spare.set_xattr(&name, &file.get_xattr(&name)?.unwrap_or_default())?;
    }
    spare.set_permissions(metadata.permissions())?;
    spare.sync_all()?;
    // A new file may inherit an access list from its folder, which is one more extended attribute.
    let has_no_more: bool = spare.list_xattr()?.count() == file.list_xattr()?.count();
    Ok(has_no_more && spare.metadata()?.mode() == metadata.mode())
}

/// Elsewhere an access list is no extended attribute, and would be lost.
#[cfg(not(target_os = "linux"))]
fn imitate(_: &File, _: &File) -> io::Result<bool> {
    Ok(false)
}

/// The old bytes are overwritten and never freed first, so there is always room to put them back.
fn overwrite(file: &mut File, text: &str) -> io::Result<()> {
    file.rewind()?;
    file.write_all(text.as_bytes())?;
    file.set_len(text.len() as u64)?;
    file.sync_all()
}
