//! Checks the tokens that the `layout` block names, and says what they are by number.

use super::terminals::{Terminals, TokenInfo, TokenValue};
use crate::grammar::lexer_spec::{self, Newline, Pairs};
use crate::read::rust::{Ast, Layout, LayoutToken, LineEnd, TokenName};
use crate::support::{Diagnostic, TerminalId};

/// Gives each literal of the block a terminal, and reports the tokens that cannot play their part.
pub fn check(ast: &Ast, terminals: &mut Terminals, diagnostics: &mut Vec<Diagnostic>) {
    let Some(layout) = &ast.tokens.layout else {
        for place in ast.tokens.declarations.iter().filter_map(|skip| skip.joins).filter(|_| !ast.incomplete) {
            let warning = Diagnostic::warning(place, "`#[joins]` does nothing without a `layout` block");
            diagnostics.push(warning.help("remove it, or add `layout { newline Newline; }` to `tokens`"));
        }
        return;
    };
    let lists = layout.newlines.iter().chain(&layout.implied).flat_map(|entry| entry.after.iter().chain(&entry.before));
    let read: Vec<&TokenName> = lists.chain(layout.brackets.iter().chain(&layout.braces).flatten()).collect();
    for name in layout.made().into_iter().map(|(token, _)| &token.name).chain(read.iter().copied()) {
        if let TokenName::Literal(text) = name {
            terminals.literal(text);
        }
        for id in terminals.all(&name.to_string()).to_vec() {
            terminals.tokens[id.index()].in_layout = true;
        }
    }
    for (token, _) in layout.made() {
        diagnostics.extend(check_made(ast, layout, token, terminals));
        if let (Some(label), Some(id)) = (&token.label, terminals.get(&token.name.to_string())) {
            terminals.tokens[id.index()].label = Some(label.value.clone());
        }
    }
    diagnostics
        .extend(read.into_iter().filter(|_| !ast.incomplete).filter_map(|name| check_read(ast, name, terminals)));
    let is_same = |one: &TokenName, other: &TokenName| -> bool {
        terminals.all(&one.to_string()).iter().any(|id| terminals.all(&other.to_string()).contains(id))
    };
    let pairs = || layout.brackets.iter().chain(&layout.braces);
    for [_, closing] in pairs().filter(|[_, closing]| pairs().any(|[opening, _]| is_same(opening, closing))) {
        let problem = Diagnostic::error(closing.place(), format!("`{closing}` both opens and closes brackets"));
        diagnostics.push(problem.help("remove the pair, or use a `mode` to make two tokens of it"));
    }
    for [opening, _] in layout.braces.iter().filter(|[own, _]| layout.brackets.iter().any(|[it, _]| is_same(it, own))) {
        let problem = Diagnostic::error(opening.place(), format!("`{opening}` opens both `brackets` and `blocks`"));
        diagnostics.push(problem.help("keep it in `blocks` if line ends count after it, and else in `brackets`"));
    }
}

/// Whether it is a name that only the block defines.
fn is_new(ast: &Ast, token: &TokenInfo) -> bool {
    let mut declarations = token.declarations.iter().map(|&index| &ast.tokens.declarations[index]);
    token.label.is_some() && token.literal.is_none() && declarations.all(|declaration| declaration.text.is_none())
}

fn check_made(ast: &Ast, layout: &Layout, token: &LayoutToken, terminals: &Terminals) -> Option<Diagnostic> {
    let name: &TokenName = &token.name;
    let error = |problem: &str| -> Diagnostic { Diagnostic::error(name.place(), format!("`{name}` {problem}")) };
    let &[id] = terminals.all(&name.to_string()) else {
        return Some(error("could be several tokens").help("use the token's name"));
    };
    let info: &TokenInfo = &terminals.tokens[id.index()];
    let is_new: bool = is_new(ast, info);
    if layout.indent.iter().flatten().any(|own| own.name.place() == name.place()) {
        let is_same = |other: &LayoutToken| -> bool {
            other.name.place() != name.place() && other.name.to_string() == name.to_string()
        };
        let is_shared: bool = layout.made().iter().any(|(other, _)| is_same(other));
        let problem: Diagnostic = error("is another token too, and `indent` needs two of its own");
        return (is_shared || !is_new).then(|| problem.help("give it new names, as in `indent Indent Dedent;`"));
    }
    let is_plain: bool = is_new || info.literal.is_some() && info.value == TokenValue::Nothing;
    (!is_plain)
        .then(|| error("has a pattern or a value, and a line end has neither").help("give a literal or a new name"))
}

fn check_read(ast: &Ast, name: &TokenName, terminals: &Terminals) -> Option<Diagnostic> {
    let spelling: String = name.to_string();
    let Some(id) = terminals.get(&spelling) else {
        let problem = Diagnostic::error(name.place(), format!("there is no token `{name}`"))
            .suggest(&spelling, terminals.list.iter().map(|terminal| &*terminal.name));
        let help: &str = "list literals and tokens of the `tokens` block here, and end the entry with `;`";
        return Some(if problem.helps.is_empty() { problem.help(help) } else { problem });
    };
    is_new(ast, &terminals.tokens[id.index()]).then(|| {
        Diagnostic::error(name.place(), format!("`{name}` is made by `layout`, so it is never beside a line end"))
            .help("list only tokens that have text")
    })
}

/// The block, with the number in `numbers` of each terminal.
pub fn specify(layout: &Layout, terminals: &Terminals, numbers: &[usize]) -> lexer_spec::Layout {
    let all = |names: &mut dyn Iterator<Item = &TokenName>| -> Vec<usize> {
        let ids: Vec<TerminalId> = names.flat_map(|name| terminals.all(&name.to_string()).to_vec()).collect();
        ids.into_iter().map(|id| numbers[id.index()]).collect()
    };
    let one = |token: &LayoutToken| -> Option<usize> { Some(numbers[terminals.get(&token.name.to_string())?.index()]) };
    let newline = |LineEnd { token, soft, after, before }: &LineEnd| -> Option<Newline> {
        Some(Newline {
            terminal: one(token)?,
            soft: *soft,
            after: all(&mut after.iter()),
            before: all(&mut before.iter()),
        })
    };
    let pairs = |pairs: &[[TokenName; 2]]| -> Pairs {
        let [opening, closing] = [0, 1].map(|side| all(&mut pairs.iter().map(|pair| &pair[side])));
        Pairs { opening, closing }
    };
    let implied: Option<&LineEnd> = layout.implied.as_ref();
    lexer_spec::Layout {
        place: layout.place,
        newlines: layout.newlines.iter().filter_map(newline).collect(),
        implied: implied.and_then(|entry| one(&entry.token)),
        implied_before: all(&mut implied.iter().flat_map(|entry| &entry.before)),
        indent: layout.indent.as_ref().and_then(|[open, close]| Some([one(open)?, one(close)?])),
        brackets: pairs(&layout.brackets),
        braces: pairs(&layout.braces),
    }
}
