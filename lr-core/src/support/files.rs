//! Which file a place is in, for a grammar whose parts are in several.

use super::Place;

/// The name of each file, with the first unit of its places. Those rise.
#[derive(Clone, Debug, Default)]
pub struct Files(Vec<(usize, String)>);

impl Files {
    /// Notes that the places from `start` on are in `file`.
    pub fn add(&mut self, start: usize, file: &str) {
        if self.0.last().is_none_or(|(_, last)| last != file) {
            self.0.push((start, file.into()));
        }
    }

    /// The file that holds `place`, unless there is only one.
    pub fn of(&self, place: Place) -> Option<&str> {
        let (_, file) = self.0.iter().rfind(|(start, _)| *start <= place.start)?;
        (self.0.len() > 1).then_some(file)
    }

    /// What follows the word "line" for a `place` that is on `line`: "3", or "3 of src/sum.rs".
    pub fn cite(&self, place: Place, line: usize) -> String {
        self.of(place).map_or_else(|| line.to_string(), |file| format!("{line} of {file}"))
    }
}
