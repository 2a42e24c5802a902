//! Where lines break and spaces go. Something stays on one line if it fits, and is otherwise broken from the outside in.

use super::atoms::{Atom, within};
use super::code::Kind;
use super::syntax::Syntax;
use super::writer::Writer;
use lr_runtime::{NameId, NodeKind};
use std::ops::Range;

type Node<'a> = lr_runtime::Node<'a, 'a>;

const ITEM: NameId = NameId::of::<Syntax>("item");
const MODE: NameId = NameId::of::<Syntax>("mode");
const ATTRIBUTE: NameId = NameId::of::<Syntax>("attribute");
const TREES: NameId = NameId::of::<Syntax>("trees");
const BRACED: NameId = NameId::of::<Syntax>("braced");
const BRACES: NameId = NameId::of::<Syntax>("braces");
const PARAMETERS: NameId = NameId::of::<Syntax>("parameters");
const GENERICS: NameId = NameId::of::<Syntax>("generics");
const RULE_PARAMETERS: NameId = NameId::of::<Syntax>("rule_parameters");
const ARGUMENTS: NameId = NameId::of::<Syntax>("arguments");
const VISIBILITY: NameId = NameId::of::<Syntax>("visibility");
const BOUND: NameId = NameId::of::<Syntax>("bound");
const FIELD: NameId = NameId::of::<Syntax>("field");
const COUNT: NameId = NameId::of::<Syntax>("count");
const SETTING: NameId = NameId::of::<Syntax>("setting");
const PATH: NameId = NameId::of::<Syntax>("path");
const SYMBOL: NameId = NameId::of::<Syntax>("symbol");
const NAME: NameId = NameId::of::<Syntax>("Name");
const TEXT: NameId = NameId::of::<Syntax>("Text");
const PATTERN: NameId = NameId::of::<Syntax>("Pattern");

/// Writes the items of `file`, and starts the line of the macro's closing bracket, which is indented by `indent`.
pub fn file(out: &mut Writer<'_>, file: Node<'_>, indent: usize) {
    entries(out, file.children(), indent);
}

/// The name of `node`, if it is a rule's. Some of those are also keywords.
fn rule(node: Node<'_>) -> Option<NameId> {
    (node.kind() == NodeKind::Rule).then(|| node.name_id())
}

/// Writes each entry among `children` on a line of its own, inside brackets that are indented by `indent`.
fn entries<'a>(out: &mut Writer<'_>, children: impl Iterator<Item = Node<'a>>, indent: usize) {
    let inner: usize = indent + out.style.tab;
    for child in children {
        if child.kind() == NodeKind::Rule {
            out.line(inner, true);
            entry(out, child, inner);
        } else {
            out.token();
        }
    }
    out.last_line(inner, indent);
}

/// Writes an item, an alternative or the like. Attributes come before it on its line only if all of it fits there.
fn entry(out: &mut Writer<'_>, node: Node<'_>, indent: usize) {
    let children: Vec<Node<'_>> = node.children().collect();
    let (attributes, rest) = children.split_at(children.iter().take_while(|&&it| rule(it) == Some(ATTRIBUTE)).count());
    let hang: usize = indent + out.style.tab;
    out.hang = indent;
    if matches!(node.name_id(), ITEM | MODE) {
        for &attribute in attributes {
            write(out, attribute, indent);
            out.line(indent, false);
        }
    } else if !attributes.is_empty() {
        if out.flat(|out| sequence(out, node, &children, indent)) {
            return out.hang = hang;
        }
        sequence(out, node, attributes, indent);
        out.line(indent, false);
    }
    out.hang = hang;
    sequence(out, node, rest, indent);
}

/// Writes a part of an entry that is indented by `indent`.
fn write(out: &mut Writer<'_>, node: Node<'_>, indent: usize) {
    match rule(node) {
        None => out.token(),
        Some(_) if Kind::of(node).is_some() => out.code(within(out.atoms, node.span()).end, indent),
        Some(TREES | VISIBILITY) => words(out, node),
        Some(PATH) => {
            let atoms: &[Atom<'_>] = out.atoms;
            atoms[within(atoms, node.span())].iter().filter(|atom| !atom.is_comment).for_each(|_| out.token());
        }
        Some(BRACED | PARAMETERS) => list(out, node, indent),
        Some(_) => sequence(out, node, &node.children().collect::<Vec<Node<'_>>>(), indent),
    }
}

/// Writes some `children` of `parent`, as many to a line as fit.
fn sequence(out: &mut Writer<'_>, parent: Node<'_>, children: &[Node<'_>], indent: usize) {
    for (index, &child) in children.iter().enumerate() {
        let previous: Option<Node<'_>> = children[..index].last().copied();
        if let (None, "=>", Some(&code)) = (rule(child), child.text(), children.get(index + 1)) {
            return action(out, code, previous.is_some(), indent);
        }
        if let Some(previous) = previous.filter(|&previous| is_spaced(parent, previous, child)) {
            out.space();
            if may_wrap(previous, child) {
                if out.flat(|out| write(out, child, indent)) {
                    continue;
                }
                out.line(out.hang, false);
            }
        }
        write(out, child, indent);
    }
}

fn is_spaced(parent: Node<'_>, previous: Node<'_>, next: Node<'_>) -> bool {
    let is_mark = |node: Node<'_>, marks: &[&str]| node.kind() == NodeKind::Token && marks.contains(&node.text());
    !(is_mark(previous, &["(", "<", "#", "["])
        || is_mark(next, &[")", ">", "]", ",", ";", ":", "?", "*", "+"])
        || is_mark(previous, &[":"]) && matches!(parent.name_id(), BOUND | FIELD)
        || matches!(rule(next), Some(GENERICS | PARAMETERS | RULE_PARAMETERS | ARGUMENTS | COUNT))
        || matches!(parent.name_id(), COUNT | SETTING))
}

/// Whether a line may end between the two.
fn may_wrap(previous: Node<'_>, next: Node<'_>) -> bool {
    let is_listed =
        |node: Node<'_>| matches!(node.name_id(), SYMBOL | BOUND | FIELD | NAME | TEXT | PATTERN | ATTRIBUTE);
    is_listed(previous) && is_listed(next) || previous.name() == "," || matches!(next.name(), "|" | "where")
}

/// Writes `=>` and `code`. They go on the next line, unless they fit on this one or open a bracket at its end.
fn action(out: &mut Writer<'_>, code: Node<'_>, has_symbols: bool, indent: usize) {
    let Range { start, end } = within(out.atoms, code.span());
    let write = |out: &mut Writer<'_>, end: usize, indent: usize| {
        out.token();
        out.space();
        out.code(end, indent);
    };
    if has_symbols {
        out.space();
    }
    let first_line: usize = (start + 1..end).find(|&index| out.atoms[index].before.breaks > 0).unwrap_or(end);
    let opening: Option<usize> = (start..first_line).rfind(|&index| !out.atoms[index].is_comment);
    let opening: Option<usize> = opening.filter(|&index| out.atoms[index].is_opening());
    // The next line would give it no more room. Nor may it leave a comment that starts the alternative on a line by itself.
    let mut stays: bool = out.column() < out.hang || !has_symbols && out.atoms[start - 2].is_comment;
    stays = stays || out.fits(|out| write(out, opening.map_or(end, |index| index + 1), indent));
    if stays {
        write(out, end, indent);
    } else if first_line == end && is_one_block(code) {
        write(out, start + 1, indent);
        out.line(out.hang, false);
        out.code(end - 1, out.hang);
        out.line(indent, false);
        out.token();
    } else {
        out.line(out.hang, false);
        write(out, end, out.hang);
    }
}

/// Whether the action `code` is one pair of braces with some token between them.
fn is_one_block(code: Node<'_>) -> bool {
    let mut firsts = std::iter::successors(Some(code), |node| node.children().next());
    firsts.any(|node| rule(node) == Some(BRACES) && node.span() == code.span() && node.children().nth(2).is_some())
}

/// Writes entries in their brackets. Several share a line only if commas are between them, and no comma or block ends them.
fn list(out: &mut Writer<'_>, node: Node<'_>, indent: usize) {
    let children: Vec<Node<'_>> = node.children().collect();
    let inside: &[Node<'_>] = &children[1..children.len() - 1];
    let is_one_line: bool = !matches!(inside, [_, .., last] if last.text().ends_with([',', '}']))
        && inside.windows(2).all(|pair| rule(pair[1]).is_none() || pair[0].name() == ",");
    let on_one_line = |out: &mut Writer<'_>| {
        let padding: bool = node.name_id() == BRACED && !inside.is_empty();
        out.token();
        padding.then(|| out.space());
        sequence(out, node, inside, indent);
        padding.then(|| out.space());
        out.token();
    };
    if !(is_one_line && out.flat(on_one_line)) {
        out.token();
        entries(out, inside.iter().copied(), indent);
        out.hang = indent + out.style.tab;
        out.token();
    }
}

/// Writes what is in an attribute or a visibility: `prefer(shift, "a" "b")`, `when(Mode != "all")`, `pub(in crate::a)`.
fn words(out: &mut Writer<'_>, node: Node<'_>) {
    let atoms: &[Atom<'_>] = out.atoms;
    let tokens: Vec<&Atom<'_>> = atoms[within(atoms, node.span())].iter().filter(|atom| !atom.is_comment).collect();
    let is_word = |atom: &Atom<'_>| {
        atom.text.len() > 2 || atom.text.contains(|it: char| it.is_alphanumeric() || "_\"".contains(it))
    };
    for (index, &token) in tokens.iter().enumerate() {
        if let Some(&previous) = tokens[..index].last() {
            let starts_unequal: bool = token.text == "!" && tokens.get(index + 1).is_some_and(|next| next.text == "=");
            let is_spaced: bool = match (previous.text, token.text) {
                ("," | ";", _) => !token.is_closing(),
                _ if previous.is_opening() || token.is_closing() || token.is_separator() => false,
                (_, "=") if is_word(previous) => true,
                ("|", text) | (text, "|") if text.starts_with('"') => true,
                ("=", _) if is_word(token) => true,
                (_, "(" | ":" | "!") if is_word(previous) => starts_unequal,
                (":" | "!", _) if is_word(token) => false,
                ("-", _) if is_word(token) && index > 1 && tokens[index - 2].is_opening() => false,
                _ if is_word(previous) && is_word(token) => true,
                // To join the rest might make other tokens of them, as with `1 . 5`.
                _ => token.before != Default::default(),
            };
            if previous.text == "," && !out.fits(|out| (out.space(), out.token()).1) {
                out.line(out.hang + out.style.tab, false);
            } else if is_spaced {
                out.space();
            }
        }
        out.token();
    }
}
