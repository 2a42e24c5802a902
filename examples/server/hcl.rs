//! What the server knows of HCL.

use crate::server::{Highlight, Language, Symbol};
use lr_hcl::grammar::Hcl;
use lr_hcl::grammar::ast::{Access, Attribute, Block, Call, Each, Expression, File, Item, Member};
use lr_hcl::repeats::repeats;
use lr_runtime::{Expected, NameId, Node, OwnedSyntax, OwnedTree, Span};
use lsp_types::{CompletionItem, CompletionItemKind, SymbolKind};
use std::collections::BTreeMap;

const COMMENT: NameId = NameId::of::<Hcl>("Comment");
const INLINE_COMMENT: NameId = NameId::of::<Hcl>("InlineComment");
const NAME: NameId = NameId::of::<Hcl>("Name");
const NUMBER: NameId = NameId::of::<Hcl>("Number");
const STRINGS: [NameId; 7] = [
    NameId::of::<Hcl>("String"),
    NameId::of::<Hcl>("Quote"),
    NameId::of::<Hcl>("Chars"),
    NameId::of::<Hcl>("Unquote"),
    NameId::of::<Hcl>("Heredoc"),
    NameId::of::<Hcl>("Text"),
    NameId::of::<Hcl>("HeredocEnd"),
];

/// The names that are values with no definition.
const CONSTANTS: [&str; 3] = ["false", "null", "true"];

/// A file of HCL, parsed.
pub struct HclFile(OwnedSyntax<File<'static>>);

impl Language for HclFile {
    const TRIGGERS: &[char] = &['.'];

    fn parse(text: &str) -> Self {
        Self(Hcl::file().syntax(text).into_owned())
    }

    fn tree(&self) -> &OwnedTree {
        self.0.tree()
    }

    fn problems(&self) -> Vec<(Span, String)> {
        repeats(self.0.root())
            .into_iter()
            .map(|name| (name.span(), format!("`{}` is set twice", name.text())))
            .collect()
    }

    fn symbol(node: Node<'_, '_>) -> Option<Symbol> {
        Some(match Item::cast(node)? {
            Item::Attribute(it) => {
                Symbol { name: it.name().text().into(), kind: SymbolKind::PROPERTY, name_span: it.name().span() }
            }
            Item::Block(it) => Symbol {
                name: it.labels().fold(it.kind().text().into(), |name: String, label| name + " " + label.text()),
                kind: SymbolKind::STRUCT,
                name_span: it.labels().fold(it.kind().span(), |span, label| span.to(label.span())),
            },
        })
    }

    fn highlight(leaf: Node<'_, '_>) -> Option<Highlight> {
        match leaf.name_id() {
            COMMENT | INLINE_COMMENT => Some(Highlight::Comment),
            NUMBER => Some(Highlight::Number),
            NAME => Some(highlight_name(leaf)),
            id if STRINGS.contains(&id) => Some(Highlight::String),
            _ if is_word(leaf.text()) && leaf.name() == leaf.text() => Some(Highlight::Keyword),
            _ => leaf.field_names().any(|field| field == "op").then_some(Highlight::Operator),
        }
    }

    fn complete(&self, offset: usize) -> Vec<CompletionItem> {
        let (file, text): (File<'_>, &str) = (self.0.root(), self.tree().root().text());
        let before: Option<Node<'_, '_>> = offset.checked_sub(1).and_then(|offset| self.tree().node_at(offset));
        if before.is_some_and(|leaf| {
            leaf.name_id() == COMMENT || leaf.name_id() == INLINE_COMMENT && offset < leaf.span().end
        }) {
            return Vec::new();
        }
        // The question is what can stand in place of the word that is being typed.
        let start: usize = before.filter(|leaf| is_word(leaf.text())).map_or(offset, |word| word.span().start);
        let expected: Expected = Hcl::file().expected_at(text, start);
        let can_start = |rule: &str| expected.rules().any(|name| name == rule);
        let others = file.node().descendants().filter(|node| node.span().start != start);
        let mut found: BTreeMap<&str, CompletionItemKind> = BTreeMap::new();
        if can_start("attribute") {
            found.extend(others.filter_map(|node| item_name(node, can_start("block"))));
        } else if can_start("expression") {
            found.extend(others.filter_map(value_name));
            found.extend(bound_around(before).map(|name| (name, CompletionItemKind::VARIABLE)));
            found.extend(CONSTANTS.map(|name| (name, CompletionItemKind::CONSTANT)));
        } else if let Some(access) =
            self.tree().node_at(start.saturating_sub(1)).and_then(|dot| Access::cast(dot.parent()?))
        {
            found.extend(members(file, access).map(|name| (name, CompletionItemKind::FIELD)));
        }
        let keywords =
            expected.clone().map(|terminal| terminal.name()).filter(|name| name.starts_with(char::is_lowercase));
        found.extend(keywords.map(|keyword| (keyword, CompletionItemKind::KEYWORD)));
        let item =
            |(name, kind): (&str, _)| CompletionItem { label: name.into(), kind: Some(kind), ..Default::default() };
        found.into_iter().filter(|(name, _)| is_word(name)).map(item).collect()
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn highlight_name(name: Node<'_, '_>) -> Highlight {
    let is = |has_type: fn(Node<'_, '_>) -> bool| name.parent().is_some_and(has_type);
    if is(|parent| Block::cast(parent).is_some()) {
        Highlight::Type
    } else if is(|parent| Call::cast(parent).is_some()) {
        Highlight::Function
    } else if is(|parent| Attribute::cast(parent).is_some() || Access::cast(parent).is_some() || is_key(parent)) {
        Highlight::Property
    } else if CONSTANTS.contains(&name.text()) {
        Highlight::Keyword
    } else {
        Highlight::Variable
    }
}

fn is_key(node: Node<'_, '_>) -> bool {
    node.parent().and_then(Member::cast).is_some_and(|member| member.key().node() == node)
}

/// What `node` is called, if it is an attribute, or a block where one `may_be_block`.
fn item_name<'t>(node: Node<'t, 't>, may_be_block: bool) -> Option<(&'t str, CompletionItemKind)> {
    match Item::cast(node)? {
        Item::Attribute(attribute) => Some((attribute.name().text(), CompletionItemKind::PROPERTY)),
        Item::Block(block) => may_be_block.then(|| (block.kind().text(), CompletionItemKind::STRUCT)),
    }
}

/// What `node` is called, if it is a call, or the variable at the start of a path.
fn value_name<'t>(node: Node<'t, 't>) -> Option<(&'t str, CompletionItemKind)> {
    match Expression::cast(node)? {
        Expression::Call(call) => Some((call.path().next()?.text(), CompletionItemKind::FUNCTION)),
        Expression::Access(access) if matches!(access.of(), Expression::Variable(_)) => {
            Some((access.of().text(), CompletionItemKind::VARIABLE))
        }
        _ => None,
    }
}

/// The names that each `for` around `leaf` binds.
fn bound_around<'t>(leaf: Option<Node<'t, 't>>) -> impl Iterator<Item = &'t str> {
    let loops = leaf.into_iter().flat_map(Node::ancestors).flat_map(Node::children).filter_map(Each::cast);
    loops.flat_map(|each| each.key().into_iter().chain([each.value()])).map(Node::text)
}

/// What can follow the dot of `access`: what does elsewhere in `file`, and after `var` its variables.
fn members<'t>(file: File<'t>, access: Access<'t>) -> impl Iterator<Item = &'t str> {
    let of: &str = access.of().text();
    file.node().descendants().filter(move |&node| node != access.node()).filter_map(move |node| {
        if let Some(block) = Block::cast(node).filter(|block| of == "var" && block.kind().text() == "variable") {
            return Some(block.labels().next()?.text().trim_matches('"'));
        }
        Access::cast(node).filter(|other| other.of().text() == of).map(|other| other.name().text())
    })
}
