//! Deletes a closing bracket, quote or `end`, and asks whether the first error shows what that closed.

use crate::language::{Language, Reading};
use crate::{Run, percent};
use lr_runtime::Span;

const EDITS: usize = 2_000;

/// Each closing token or quote, with where its opening starts.
fn pairs(language: &Language, reading: &Reading) -> Vec<(Span, usize)> {
    let mut open: Vec<usize> = Vec::new();
    let mut pairs: Vec<(Span, usize)> = Vec::new();
    for &(span, ref name) in &reading.tokens {
        if language.openings.contains(&name.as_str()) {
            open.push(span.start);
        } else if language.closings.contains(&name.as_str()) {
            pairs.extend(open.pop().map(|opening| (span, opening)));
        } else if language.strings.contains(&name.as_str()) {
            pairs.push((Span { start: span.end - 1, ..span }, span.start));
        }
    }
    pairs
}

pub fn measure(mut run: Run) {
    // For `tree` and for `parse`: the very opening, and one whose closing token gives the same text when it is deleted.
    let mut counts: [[usize; 2]; 2] = [[0; 2]; 2];
    let mut done: usize = 0;
    while done < EDITS {
        let file: String = run.file();
        let pairs: Vec<(Span, usize)> = pairs(&run.language, &(run.language.read)(&file));
        let Some(&(closing, opening)) = run.random.choice(&pairs) else { continue };
        let without = |span: Span| -> String { [&file[..span.start], &file[span.end..]].concat() };
        let text: String = without(closing);
        let Some(parsed) = (run.language.first_error)(&text) else { continue };
        let first = (run.language.read)(&text).errors.swap_remove(0);
        // A string may have a prefix, which the lexer reads as a name once the string is not closed.
        let shows = |shown: Span, opening: usize| {
            shown.start >= opening
                && file[opening..shown.start].len() <= 2
                && file[opening..shown.start].bytes().all(|it| it.is_ascii_alphabetic())
        };
        for (count, shown) in counts.iter_mut().zip([first.opened_at(), parsed]) {
            let twins =
                pairs.iter().filter(|(other, _)| other.start.abs_diff(closing.start) < 8 && without(*other) == text);
            let is_right: bool = shown.is_some_and(|shown| twins.into_iter().any(|twin| shows(shown, twin.1)));
            count[0] += usize::from(shown.is_some_and(|shown| shows(shown, opening)));
            count[1] += usize::from(is_right);
            if run.shows && !is_right {
                println!("\n{}\n{}\n{shown:?}", closing.display(&"deleted", &file), first.display(&text));
            }
        }
        done += 1;
    }
    println!("| | That opening | Or one that the text cannot tell from it |\n|---|--:|--:|");
    for (name, [exact, right]) in ["`tree`", "`parse`"].into_iter().zip(counts) {
        println!("| {name} | {} | {} |", percent(exact, EDITS), percent(right, EDITS));
    }
}
