//! The `layout` block inside `tokens`.

use super::ast::{Ast, Layout, LayoutToken, LineEnd, Text, TokenName};
use super::attribute::{self, Attributes};
use super::cfg;
use super::cursor::Cursor;
use super::token::Token;
use crate::support::{Diagnostic, Place};
use lr_tables::MAX_NEWLINES;

const ENTRIES: [&str; 5] = ["newline", "indent", "brackets", "blocks", "implied"];

/// Whether `inside` is what this block holds. A rule may be called `layout` too, but no `;` stands among its alternatives.
pub fn is_entries(inside: &[Token]) -> bool {
    let starts_entry = |word: &str| -> bool { word == "soft" || ENTRIES.contains(&word) };
    inside.first().and_then(Token::word).is_some_and(starts_entry) && inside.iter().any(|token| token.is_mark(';'))
}

/// Reads what is between the braces.
pub fn entries(cursor: &mut Cursor<'_>, ast: &mut Ast) {
    while !cursor.rest.is_empty() {
        let mut attributes: Attributes<'_> = Attributes::read(cursor);
        let mut layout = Layout::default();
        if entry(cursor, &mut attributes, &mut layout).and_then(|()| end(cursor)).is_some() {
            ast.lints.add(&attributes.for_compiler(), cursor.previous);
            cfg::note(ast, cfg::take(&mut attributes, cursor), cursor.previous);
            attributes.finish(cursor);
        } else {
            ast.incomplete = true;
            cursor.skip_past(|token| token.is_mark(';'));
        }
        ast.tokens.layout_entries.push(layout);
    }
}

fn end(cursor: &mut Cursor<'_>) -> Option<()> {
    if cursor.rest.is_empty() || cursor.eat(";") {
        return Some(());
    }
    let help: &str =
        "each entry of `layout` ends in `;`, and only the pairs of `brackets` and `blocks` have commas between them";
    cursor.fail(cursor.expected("`;`").help(help))
}

fn entry(cursor: &mut Cursor<'_>, attributes: &mut Attributes<'_>, layout: &mut Layout) -> Option<()> {
    let soft: bool = cursor.eat_word("soft");
    if soft && !cursor.at_word("newline") {
        return cursor.fail(Diagnostic::error(cursor.previous, "only `newline` can be `soft`").help("remove this"));
    }
    let word: &str = cursor.peek().and_then(Token::word).unwrap_or_default();
    if !ENTRIES.contains(&word) {
        return cursor
            .fail(cursor.expected("`newline`, `indent`, `brackets`, `blocks` or `implied`").suggest(word, ENTRIES));
    }
    layout.place = cursor.skip(1)[0].place;
    match word {
        "brackets" => return pairs(cursor, &mut layout.brackets, r#"brackets "(" ")", "[" "]";"#),
        "blocks" => return pairs(cursor, &mut layout.braces, r#"blocks "{" "}", "do" "end";"#),
        _ => {}
    }
    let label: Option<Text> = attributes.one("label", cursor, |inner| inner.text());
    let first: LayoutToken = made(cursor, label)?;
    if word == "indent" {
        if cursor.rest.is_empty() || cursor.at_separator() {
            let problem: Diagnostic = cursor.expected("a name for the end of a block");
            return cursor.fail(problem.help("write `indent Indent Dedent;`"));
        }
        layout.indent = Some([first, made(cursor, None)?]);
    } else {
        let entry = LineEnd { token: first, soft, after: Vec::new(), before: Vec::new() };
        let entry: LineEnd = conditions(cursor, entry, word == "newline")?;
        if word == "newline" { layout.newlines.push(entry) } else { layout.implied = Some(entry) }
    }
    Some(())
}

/// Adds what one `entry` says to `layout`.
pub fn add(layout: &mut Layout, entry: Layout) -> Result<(), Box<Diagnostic>> {
    let Layout { place, newlines, implied, indent, brackets, braces } = entry;
    layout.brackets.extend(brackets);
    layout.braces.extend(braces);
    let twice = |word: &str, earlier: LayoutToken| -> Result<(), Box<Diagnostic>> {
        let problem = Diagnostic::error(place, format!("a `layout` block has one `{word}` entry"));
        Err(Box::new(problem.label(earlier.name.place(), "the first is").help("join the two, or remove one")))
    };
    if let Some([earlier, _]) = indent.and_then(|pair| layout.indent.replace(pair)) {
        return twice("indent", earlier);
    } else if let Some(earlier) = implied.and_then(|entry| layout.implied.replace(entry)) {
        return twice("implied", earlier.token);
    }
    newlines.into_iter().try_for_each(|entry| add_newline(&mut layout.newlines, entry, place))
}

/// Adds `entry`, which starts at `keyword`, unless it could never be taken.
fn add_newline(entries: &mut Vec<LineEnd>, entry: LineEnd, keyword: Place) -> Result<(), Box<Diagnostic>> {
    let covers = |wide: &[TokenName], narrow: &[TokenName]| -> bool {
        let is_listed = |name: &TokenName| wide.iter().any(|other| other.to_string() == name.to_string());
        wide.is_empty() || !narrow.is_empty() && narrow.iter().all(is_listed)
    };
    let hides = |earlier: &&LineEnd| {
        !earlier.soft && covers(&earlier.after, &entry.after) && covers(&earlier.before, &entry.before)
    };
    if let Some(earlier) = entries.iter().find(hides) {
        let problem = Diagnostic::error(keyword, "this `newline` entry is never taken")
            .label(earlier.token.name.place(), "an earlier one that holds wherever it does is");
        return Err(Box::new(problem.help("put the entry with the narrower condition first, or remove one")));
    } else if entries.len() == MAX_NEWLINES {
        let problem = Diagnostic::error(keyword, format!("this passes the limit of {MAX_NEWLINES} `newline` entries"));
        return Err(Box::new(problem.help("let one entry list several tokens")));
    }
    entries.push(entry);
    Ok(())
}

/// The token that an entry makes. It has the entry's `label`, unless it has one of its own.
fn made(cursor: &mut Cursor<'_>, label: Option<Text>) -> Option<LayoutToken> {
    let mut attributes: Attributes<'_> = Attributes::read(cursor);
    let label: Option<Text> = attributes.one("label", cursor, |inner| inner.text()).or(label);
    attributes.finish(cursor);
    Some(LayoutToken { name: attribute::token_name(cursor)?, label })
}

/// Reads `after …` and `before …`, in either order.
fn conditions(cursor: &mut Cursor<'_>, mut entry: LineEnd, takes_after: bool) -> Option<LineEnd> {
    let is_token = |token: &Token| -> bool { token.is_name() || token.is_literal() };
    while let Some(side @ ("after" | "before")) = cursor.peek().and_then(Token::word) {
        let keyword: Place = cursor.skip(1)[0].place;
        if side == "after" && !takes_after {
            let problem = Diagnostic::error(keyword, "`implied` takes no `after`");
            return cursor.fail(problem.help("to make a token after certain others, write `newline T after …;`"));
        }
        let (list, other): (&mut Vec<TokenName>, &str) =
            if side == "after" { (&mut entry.after, "before") } else { (&mut entry.before, "after") };
        list.push(attribute::token_name(cursor)?);
        // A token may be called `before` or `after` too. Last in its list, it is no keyword.
        while cursor.sees(0, is_token) && !(cursor.at_word(other) && cursor.sees(1, is_token)) {
            list.push(attribute::token_name(cursor)?);
        }
    }
    Some(entry)
}

/// Reads an entry that is like `example`.
fn pairs(cursor: &mut Cursor<'_>, pairs: &mut Vec<[TokenName; 2]>, example: &str) -> Option<()> {
    let form: String = format!("write them in pairs, as in `{example}`");
    loop {
        let opening: TokenName = attribute::token_name(cursor)?;
        if cursor.rest.is_empty() || cursor.at_separator() {
            let problem = Diagnostic::error(opening.place(), format!("`{opening}` has no closing bracket"));
            return cursor.fail(problem.help(form));
        }
        pairs.push([opening, attribute::token_name(cursor)?]);
        if cursor.sees(0, Token::is_literal) {
            return cursor.fail(cursor.expected("`,` or `;`").help(form));
        } else if !cursor.eat(",") || cursor.rest.is_empty() || cursor.at(";") {
            return Some(());
        }
    }
}
