//! Gives a file new text, and leaves all else about it as it is.
//!
//! The file is written in place, since a new file would have another owner, and no hard links or extended attributes.
//! The text goes to a spare file first. So a full disk or a limit on size strikes before the file is touched, and if the
//! machine stops during the write, the text is still whole beside it.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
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
    let spare: NamedTempFile = spare(&fs::canonicalize(path)?, new)?;
    let mut file: File = File::options().read(true).write(true).open(path)?;
    let mut present: Vec<u8> = Vec::new();
    file.read_to_end(&mut present)?;
    if present != old.as_bytes() {
        return Err(io::Error::other("it has changed since it was read, and is left as it is now"));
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

/// The old bytes are overwritten and never freed first, so there is always room to put them back.
fn overwrite(file: &mut File, text: &str) -> io::Result<()> {
    file.rewind()?;
    file.write_all(text.as_bytes())?;
    file.set_len(text.len() as u64)?;
    file.sync_all()
}
