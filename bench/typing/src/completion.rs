//! Asks for completions somewhere after a half-typed line.

use crate::language::Reading;
use crate::lines::half_type;
use crate::{Run, percent};

const PLACES: usize = 1_000;

/// The near places are within this many tokens of the end of that line.
const NEAR: usize = 50;

pub fn measure(mut run: Run) {
    println!("| Place | Has the token that comes next |\n|---|--:|");
    for (name, most) in [("anywhere after it", usize::MAX), ("near it", NEAR)] {
        let (mut done, mut found): (usize, usize) = (0, 0);
        while done < PLACES {
            let file: String = run.file();
            let before: Reading = (run.language.read)(&file);
            let Some(edit) = half_type(&mut run, &file, &before) else { continue };
            let later = before.tokens.iter().filter(|(span, _)| span.start >= edit.span.start).take(most);
            let Some((span, token)) = run.random.choice(later.collect::<Vec<_>>()) else { continue };
            let at: usize = span.start + edit.span.len();
            if (run.language.read)(&edit.text).errors[0].span().start >= at {
                continue;
            }
            let has_it: bool = (run.language.expected_at)(&edit.text, at).any(|it| it.name() == token);
            if run.shows && !has_it {
                println!("\n{}", edit.span.display(&"typed", &edit.text));
                println!("{}", lr_runtime::Span::from(at..at).display(&"not expected", &edit.text));
            }
            (done, found) = (done + 1, found + usize::from(has_it));
        }
        println!("| {name} | {} |", percent(found, PLACES));
    }
}
