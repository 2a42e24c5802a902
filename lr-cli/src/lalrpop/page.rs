//! The text being written. It places the file's comments, and notes where in the file each line comes from.

use super::rust::leaves;
use lr_core::__private::Place;
use std::collections::BTreeSet;
use std::ops::Range;

const INDENT: &str = "    ";

pub struct Page<'s> {
    pub text: String,
    /// Where each piece of `text` starts, and the part of the file that it stands for.
    pub origins: Vec<(usize, Range<usize>)>,
    /// How many blocks are open.
    pub depth: usize,
    source: &'s str,
    /// Those that have not been written yet.
    comments: BTreeSet<Place>,
    /// Where the empty lines end that have been written.
    gaps: BTreeSet<usize>,
}

impl<'s> Page<'s> {
    pub fn new(source: &'s str, comments: &[Place]) -> Self {
        Self {
            text: String::new(),
            origins: Vec::new(),
            depth: 0,
            source,
            gaps: BTreeSet::new(),
            comments: comments.iter().copied().collect(),
        }
    }

    /// Writes `text`, which may have several lines, for what is at `place`.
    pub fn line(&mut self, place: Place, text: &str) {
        self.origins.push((self.text.len(), place.start..place.end));
        let indent: String = INDENT.repeat(self.depth);
        self.text += &format!("{indent}{}\n", indented(text, &indent));
    }

    /// Writes `text` with all the comments around and inside `place`.
    pub fn item(&mut self, place: Place, text: &str) {
        self.comments_before(place);
        self.comments_inside(place);
        self.line(place, text);
        self.comment_after(place);
    }

    /// Leaves an empty line, unless there is one or a block has just opened.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
    }

    /// Writes the comments that lead up to `place`, with the empty lines among them.
    pub fn comments_before(&mut self, place: Place) {
        let mut run: Vec<Place> = vec![place];
        for &comment in self.comments.range(..Place::new(place.start, place.start)).rev() {
            if !self.source[comment.end..run[run.len() - 1].start].trim().is_empty() {
                break;
            }
            run.push(comment);
        }
        for next in run.into_iter().rev().filter(|_| place.start < place.end) {
            let before: &str = &self.source[..next.start];
            if before[before.trim_end().len()..].matches('\n').count() > 1 && self.gaps.insert(next.start) {
                self.gap();
            }
            self.comment(next);
        }
    }

    pub fn comments_inside(&mut self, place: Place) {
        let inside = self.comments.range(Place::new(place.start, place.start)..Place::new(place.end, place.end));
        inside.copied().collect::<Vec<Place>>().into_iter().for_each(|comment| self.comment(comment));
    }

    /// Ends the last line with the comment that follows `place` on its line.
    pub fn comment_after(&mut self, place: Place) {
        if let Some(&comment) = self.comments.range(Place::new(place.end, place.end)..).next()
            && place.start < place.end
            && self.source[place.end..comment.start].chars().all(|letter| ",; \t".contains(letter))
        {
            self.comments.remove(&comment);
            self.text.pop();
            self.text += &format!(" {}\n", plain(&self.source[comment.start..comment.end]));
        }
    }

    fn comment(&mut self, place: Place) {
        if self.comments.remove(&place) {
            self.line(place, &plain(&self.source[place.start..place.end]));
        }
    }
}

/// To LALRPOP a doc comment is like any other. The compiler would want an item for it, and rustdoc would test it.
fn plain(comment: &str) -> String {
    let (opening, rest): (&str, &str) = comment.trim_end().split_at(2);
    let marks: [char; 2] = ['!', if opening == "//" { '/' } else { '*' }];
    match rest.strip_prefix(marks) {
        Some(text) if text != "/" && !text.starts_with(marks) => format!("{opening}{text}"),
        _ if rest.starts_with('!') || rest.starts_with([marks[1]]) && rest[1..].starts_with('!') => {
            format!("{opening} {rest}")
        }
        _ => format!("{opening}{rest}"),
    }
}

/// `text` with its later lines moved together, so that they go with a first one at `indent`. Strings stay as they are.
fn indented(text: &str, indent: &str) -> String {
    if !text.contains('\n') {
        return text.into();
    }
    let tokens: Vec<Range<usize>> = leaves(text).into_iter().flatten().map(|leaf| leaf.span().byte_range()).collect();
    let breaks = text.match_indices('\n').map(|(at, _)| at).filter(|at| !tokens.iter().any(|token| token.contains(at)));
    let ends: Vec<usize> = breaks.chain([text.len()]).collect();
    let lines: Vec<&str> = ends.windows(2).map(|pair| &text[pair[0] + 1..pair[1]]).collect();
    let width = |line: &str| -> usize {
        line.chars().take_while(|it| it.is_whitespace()).map(|it| if it == '\t' { INDENT.len() } else { 1 }).sum()
    };
    let outermost: &str =
        lines.iter().rev().filter(|line| !line.trim().is_empty()).min_by_key(|line| width(line)).unwrap_or(&"");
    let extra: usize = if outermost.trim_start().starts_with([')', ']', '}']) { 0 } else { INDENT.len() };
    let moved = lines.iter().map(|line| match line.trim() {
        "" => "\n".into(),
        code => format!("\n{indent}{}{code}", " ".repeat(width(line) - width(outermost) + extra)),
    });
    [text[..ends[0]].trim_end().to_owned()].into_iter().chain(moved).collect()
}
