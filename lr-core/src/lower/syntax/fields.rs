//! Finds the fields of each struct: what each name is bound to in the productions that make its node, and how often.

use super::{Accessor, Count, Syntax};
use crate::grammar::{Member, Production};
use crate::lower::productions::Productions;
use crate::lower::sequence::alternative_at;
use crate::read::rust::Ast;
use crate::support::{Diagnostic, Map, NonterminalId, Place};
use std::sync::Arc;

/// The fields of some children, by name. The members of a list or a tail that have no name yet are under `None`.
type Fields = Map<Option<Arc<str>>, Found>;

#[derive(Clone, Copy)]
struct Found {
    accessor: Accessor,
    /// A binding of the same name that has another type.
    clash: Option<Accessor>,
}

impl Found {
    fn merge(&mut self, other: Self, count: Count) {
        let differs: bool = other.accessor.ty != self.accessor.ty;
        self.clash = self.clash.or(other.clash).or(differs.then_some(other.accessor));
        self.accessor.count = count;
    }
}

pub fn add(syntax: &mut Syntax, ast: &Ast, productions: &Productions) {
    let mut finder = Finder { ast, productions, made_up: Map::default(), known: Map::default() };
    let mut by_node: Map<&str, Vec<&Production>> = Map::default();
    for (production, ..) in &productions.list {
        if let Some(node) = &production.outline.node {
            by_node.entry(node).or_default().push(production);
        } else if productions.nonterminals[production.lhs.index()].is_made_up {
            finder.made_up.entry(production.lhs).or_default().push(production);
        }
    }
    for index in 0..syntax.types.len() {
        let Some(productions) = syntax.types[index].node().and_then(|node| by_node.get(&**node)) else { continue };
        for (name, Found { accessor, clash }) in finder.any_of(productions) {
            let Some(name) = name else { continue };
            if let Some(other) = clash {
                syntax.report(two_types(syntax, index, &name, [accessor, other]));
            }
            syntax.types[index].accessors.insert(name, accessor);
        }
        syntax.types[index].accessors.sort_by_cached_key(|_, accessor| accessor.place);
    }
}

struct Finder<'a> {
    ast: &'a Ast,
    productions: &'a Productions,
    /// The productions of each list and tail.
    made_up: Map<NonterminalId, Vec<&'a Production>>,
    known: Map<NonterminalId, Fields>,
}

impl Finder<'_> {
    /// The fields of children that one of `productions` made.
    fn any_of(&mut self, productions: &[&Production]) -> Fields {
        let mut all = Fields::default();
        for (index, production) in productions.iter().enumerate() {
            let own: Fields = self.of(production);
            for (_, found) in all.iter_mut().filter(|(name, _)| !own.contains_key(*name)) {
                found.accessor.count = found.accessor.count.max(Count::Optional);
            }
            for (name, found) in own {
                let least: Count = if index == 0 { Count::One } else { Count::Optional };
                let known: &mut Found =
                    all.entry(name).or_insert(Found { accessor: Accessor { count: least, ..found.accessor }, ..found });
                known.merge(found, known.accessor.count.max(found.accessor.count));
            }
        }
        all
    }

    fn of(&mut self, production: &Production) -> Fields {
        let Production { lhs, rhs, outline, place, .. } = production;
        let named = outline.fields.iter().map(|field| {
            let place: Place = self.own_binding(production, &field.name, field.place).unwrap_or(field.place);
            (Some(field.name.clone()), place, field.member)
        });
        let mut bindings: Vec<(Option<Arc<str>>, Place, Member)> = named.collect();
        if self.made_up.contains_key(lhs) {
            bindings.extend(outline.unbound().map(|member| (None, *place, member)));
        }
        let mut all = Fields::default();
        let mut add = |name: Option<Arc<str>>, found: Found| {
            all.entry(name).and_modify(|known| known.merge(found, Count::Many)).or_insert(found);
        };
        for (name, place, Member { position, ty }) in bindings {
            let found: Option<Found> = match rhs[position].nonterminal().and_then(|id| self.inside(id)) {
                Some(inside) => inside.get(&None).copied(),
                None => Some(Found { accessor: Accessor { place, ty, count: Count::One }, clash: None }),
            };
            if let Some(Found { accessor, clash }) = found {
                let here = |accessor: Accessor| Accessor { place, ..accessor };
                add(name, Found { accessor: here(accessor), clash: clash.map(here) });
            }
        }
        for id in rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
            for (name, mut found) in self.inside(id).cloned().unwrap_or_default() {
                let Some(name) = name else { continue };
                let place: &mut Place = &mut found.accessor.place;
                *place = self.own_binding(production, &name, *place).unwrap_or(*place);
                add(Some(name), found);
            }
        }
        all
    }

    /// The fields of `id`, if it is a list or a tail. A list has none while its own productions are being read.
    fn inside(&mut self, id: NonterminalId) -> Option<&Fields> {
        if !self.known.contains_key(&id) {
            let productions: Vec<&Production> = self.made_up.get(&id)?.clone();
            self.known.insert(id, Fields::default());
            let mut fields: Fields = self.any_of(&productions);
            if self.productions.nonterminals[id.index()].is_list() {
                fields.values_mut().for_each(|found| found.accessor.count = Count::Many);
            }
            self.known.insert(id, fields);
        }
        self.known.get(&id)
    }

    /// Where a group in the alternative of `production` binds `name`, unless that is known to be at `place`.
    /// Groups that are spelled alike are one term, which has the places of the first.
    fn own_binding(&self, production: &Production, name: &str, place: Place) -> Option<Place> {
        let written = alternative_at(self.ast, production.place).filter(|written| !written.place.contains(place))?;
        let mut found: Option<Place> = None;
        for (_, symbol) in &written.symbols {
            symbol.walk(&mut |inner| {
                found = found.or(inner.field.as_ref().filter(|field| *field.text == *name).map(|field| field.place));
            });
        }
        found
    }
}

/// The error for the field `name` of the struct with this index, which is bound in both of these ways.
fn two_types(syntax: &Syntax, index: usize, name: &str, [first, second]: [Accessor; 2]) -> Diagnostic {
    let [one, other]: [String; 2] =
        [first, second].map(|it| it.ty.map_or("a token".into(), |ty| format!("`{}`", syntax.types[ty].name)));
    let message: String = format!("the field `{name}` of `{}` is both {one} and {other}", syntax.types[index].name);
    let problem = Diagnostic::error(second.place, message);
    if first.place == second.place {
        problem.help("bind each part by a name of its own, or move them into a rule that is not `#[inline]`")
    } else {
        problem
            .label(first.place, format!("it is {one}"))
            .help("rename one of them, or let their rules share a `#[node]`")
    }
}
