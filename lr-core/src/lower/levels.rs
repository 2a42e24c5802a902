//! Puts the lines of `precedence` in order. One with `with`, `below` or `above` goes by the level of another token.

use crate::read::rust::{Ast, Level, Name, TokenName};
use crate::support::{Diagnostic, TerminalId};

/// Gives the terminal with a spelling.
type Lookup<'a> = &'a dyn Fn(&str) -> Option<TerminalId>;

/// The lines of `ast` by level, loosest first.
pub fn order(ast: &Ast, token: Lookup<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Vec<Level>> {
    let mut levels: Vec<Vec<Level>> = Vec::new();
    let mut waiting: Vec<(Level, Name, TokenName)> = Vec::new();
    for mut line in ast.levels.iter().cloned() {
        match line.anchor.take() {
            Some((word, last)) if is_name(ast, token, &word) => {
                line.names.extend([TokenName::Name(word), last]);
                levels.push(vec![line]);
            }
            Some((word, anchor)) => waiting.push((line, word, anchor)),
            None => levels.push(vec![line]),
        }
    }
    let find = |levels: &[Vec<Level>], anchor: &TokenName| -> Option<usize> {
        let (spelling, id) = (anchor.to_string(), token(&anchor.to_string()));
        let is_it = |name: &TokenName| name.to_string() == spelling || id.is_some() && token(&name.to_string()) == id;
        levels.iter().position(|lines| lines.iter().flat_map(|line| &line.names).any(is_it))
    };
    // An anchor may get its own level from a later line.
    while let Some((index, at)) =
        waiting.iter().enumerate().find_map(|(index, it)| Some((index, find(&levels, &it.2)?)))
    {
        let (line, word, anchor) = waiting.remove(index);
        match &*word.text {
            "below" => levels.insert(at, vec![line]),
            "above" => levels.insert(at + 1, vec![line]),
            _ => {
                if line.associativity != levels[at][0].associativity {
                    let problem = Diagnostic::error(word.place, format!("the level of `{anchor}` has another keyword"));
                    let first = levels[at][0].names.first().map_or(anchor.place(), TokenName::place);
                    diagnostics.push(problem.label(first, "that level is").help("start this line with the same one"));
                }
                levels[at].push(line);
            }
        }
    }
    for (line, word, anchor) in waiting {
        let message: String = format!("`{anchor}` has no precedence level for this to be {}", word.text);
        diagnostics.push(Diagnostic::error(anchor.place(), message));
        levels.push(vec![line]);
    }
    levels
}

/// Whether `word` names a token or a level, and so is no keyword.
fn is_name(ast: &Ast, token: Lookup<'_>, word: &Name) -> bool {
    let mut named =
        ast.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.precedence);
    token(&word.text).is_some() || named.any(|name| matches!(name, TokenName::Name(name) if name.text == word.text))
}
