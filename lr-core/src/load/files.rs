//! Reads a grammar and its parts out of some texts, and says where in those each place is.

use super::diagnostics::{Diagnostic, Diagnostics, Position};
use super::invocations::{Invocation, invocations_in, pick, tokens};
use crate::read::rust::{Code, Part, Token, Written};
use crate::support::{self, Map, Place, sorted};
use lr_runtime::Lines;
use proc_macro2::{Delimiter, Group, Span, TokenStream};

/// The most bytes of all the texts together, in MiB.
const LIMIT: usize = 16;

/// How many parts a grammar may have, and how deeply they may use one another.
const MOST_PARTS: usize = 256;
const DEEPEST: usize = 64;

/// The most diagnostics that are kept.
const MOST_KEPT: usize = 100;

/// Says whether an option of `#[cfg]` with this name and value is set.
type IsSet<'a> = &'a dyn Fn(&str, Option<&str>) -> bool;

/// Some texts, and the `grammar!`s in them.
pub struct Files<'a> {
    /// The name and the text of each.
    texts: &'a [(String, String)],
    found: Vec<Invocation>,
    /// For each of those, the index of its text.
    homes: Vec<usize>,
    /// The indices of the parts among them, by name.
    parts: Map<String, Vec<usize>>,
    /// For each block that has been read, in the order of their places: the index of its text, and where its places end.
    blocks: Vec<(usize, usize)>,
}

impl<'a> Files<'a> {
    /// Finds the `grammar!`s in `texts`. A text that has none is taken for what is between the braces of one.
    pub fn new(texts: &'a [(String, String)]) -> Result<Self, Diagnostics> {
        let mut files = Self { texts, found: Vec::new(), homes: Vec::new(), parts: Map::default(), blocks: Vec::new() };
        if texts.iter().map(|(_, text)| text.len()).sum::<usize>() > LIMIT << 20 {
            return Err(files.refuse(0, 0, format!("the source is larger than the limit of {LIMIT} MiB")));
        }
        for (index, (_, text)) in texts.iter().enumerate() {
            let stream: TokenStream = tokens(text).map_err(|it| files.refuse(index, it.place.start, it.message))?;
            let mut found: Vec<Invocation> = invocations_in(stream.clone());
            if found.is_empty() {
                let body = Invocation::new(&Group::new(Delimiter::Brace, stream), false);
                // Among several texts, one with no header is just Rust.
                found.extend((body.name.is_some() || texts.len() == 1).then_some(body));
            }
            files.found.extend(found);
            files.homes.resize(files.found.len(), index);
        }
        for (index, part) in files.found.iter().enumerate().filter(|(_, found)| found.is_part) {
            files.parts.entry(part.name.clone().unwrap_or_default()).or_default().push(index);
        }
        Ok(files)
    }

    /// Reads the grammar called `wanted`, or else the only one, with all its parts.
    pub fn read(
        &mut self,
        wanted: Option<&str>,
        is_set: IsSet<'_>,
        diagnostics: &mut Vec<support::Diagnostic>,
    ) -> Result<Written, Diagnostics> {
        let option = |name: &str| format!("Loader::grammar({name:?})");
        let main: usize = pick(&self.found, wanted, "the source", option).map_err(|why| self.refuse(0, 0, why))?;
        let mut parts: Vec<Part> = Vec::new();
        self.add(main, is_set, &mut Vec::new(), &mut parts)?;
        let homes: Vec<usize> =
            parts.iter().filter_map(|part| Some(self.homes[part.id.parse::<usize>().ok()?])).collect();
        let Part { tokens, file, answers, .. } = parts.pop().expect("the grammar itself is added last");
        let mut written = Written::read(tokens, &file, &parts, diagnostics);
        written.configure(&answers);
        self.blocks = homes.into_iter().zip(written.part_places().map(|it| it.end).chain([usize::MAX])).collect();
        Ok(written)
    }

    /// Adds `grammar!` number `index` to `parts`, after those that it uses. `open` has the ones that lead to it.
    fn add(
        &self,
        index: usize,
        is_set: IsSet<'_>,
        open: &mut Vec<usize>,
        parts: &mut Vec<Part>,
    ) -> Result<(), Diagnostics> {
        let (invocation, home): (&Invocation, usize) = (&self.found[index], self.homes[index]);
        if let Some(flaw) = invocation.flaw() {
            return Err(self.refuse(home, flaw.place.start, flaw.message));
        }
        let (tokens, file): (TokenStream, String) = (invocation.body.stream(), self.texts[home].0.clone());
        let mut written = Written::read(tokens.clone(), &file, &[], &mut Vec::new());
        let answers: Vec<bool> = written.ast.answers(is_set);
        written.configure(&answers);
        open.push(index);
        let mut uses: Vec<String> = Vec::new();
        for path in &written.ast.uses {
            let refuse = |why: String| self.refuse(home, offset(path.place(), &written.spans), why);
            let used: usize = self.part(path, open, parts).map_err(refuse)?;
            let id: String = used.to_string();
            if !parts.iter().any(|part| part.id == id) {
                self.add(used, is_set, open, parts)?;
            }
            if !uses.contains(&id) {
                uses.extend(parts.iter().filter(|part| part.id == id).flat_map(|part| part.uses.clone()));
                uses.push(id);
                uses = sorted(uses);
            }
        }
        open.pop();
        parts.push(Part { id: index.to_string(), home: String::new(), file, uses, answers, tokens });
        Ok(())
    }

    /// The index of the part that `path` names, for the last of the `open` ones, after some have been `added`.
    /// There are no modules, so only its last name counts.
    fn part(&self, path: &Code, open: &[usize], added: &[Part]) -> Result<usize, String> {
        let name: &str = path.0.iter().rev().find_map(Token::word).unwrap_or_default();
        match *self.parts.get(name).map_or(&[][..], Vec::as_slice) {
            [] => Err(format!("there is no part `{name}` in the source; add its file with `Loader::file`")),
            [_, _, ..] => Err(format!("the source has several parts called `{name}`; leave out all but one")),
            [only] if open.contains(&only) => {
                Err("this part leads back to the one that uses it; a part can have names with no `use`".into())
            }
            [only] if added.iter().any(|part| part.id.parse() == Ok(only)) => Ok(only),
            _ if open.len() > DEEPEST => Err(format!("this passes the limit of {DEEPEST} parts that use one another")),
            _ if added.len() + open.len() > MOST_PARTS => Err(format!("this passes the limit of {MOST_PARTS} parts")),
            [only] => Ok(only),
        }
    }

    /// The line on which `place` starts. `spans` are those of the grammar that was read.
    pub fn line(place: Place, spans: &[Span]) -> usize {
        spans.get(place.start).or(spans.last()).map_or(1, |span| span.start().line)
    }

    /// `diagnostics` with positions, in source order. If there are too many, errors are the ones kept.
    pub fn locate(&self, mut diagnostics: Vec<support::Diagnostic>, spans: &[Span]) -> Vec<Diagnostic> {
        let position = |place: Place| -> Position {
            let (home, _) = self.blocks[self.blocks.partition_point(|&(_, end)| end <= place.start)];
            self.position(home, offset(place, spans))
        };
        diagnostics.sort_by_key(|found| (!found.is_error(), found.place.start));
        diagnostics.truncate(MOST_KEPT);
        diagnostics.sort_by_key(|found| found.place.start);
        let locate = |found: support::Diagnostic| -> Diagnostic {
            let labels = found.labels.iter().map(|(place, label)| format!("{label} at {}", position(*place)));
            let notes = found.notes.iter().map(|note| format!("note: {note}"));
            let details = labels.chain(notes).chain(found.helps.iter().map(|help| format!("help: {help}"))).collect();
            Diagnostic { is_error: found.is_error(), position: position(found.place), message: found.message, details }
        };
        diagnostics.into_iter().map(locate).collect()
    }

    fn position(&self, home: usize, offset: usize) -> Position {
        let (file, text): (&str, &str) = self.texts.get(home).map_or(("", ""), |(file, text)| (file, text));
        let (line, column) = Lines::new(text).position(offset.min(text.len()));
        Position { file: file.into(), line, column }
    }

    /// An error at this `offset` of text number `home`.
    fn refuse(&self, home: usize, offset: usize, message: String) -> Diagnostics {
        let position: Position = self.position(home, offset);
        Diagnostics(vec![Diagnostic { is_error: true, message, position, details: Vec::new() }])
    }
}

/// Where `place` starts in its text.
fn offset(place: Place, spans: &[Span]) -> usize {
    spans.get(place.start).or(spans.last()).map_or(0, |span| span.byte_range().start)
}
