//! Checks the names that a module exports, and the attributes of what it imports.

use crate::builder::Builder;
use crate::expressions::is_reserved;
use crate::tree::*;
use lr_runtime::Span;
use std::collections::HashSet;

/// Adds each name that `patterns` bind to `names`.
pub fn add_bound<'a>(patterns: &[Pattern<'a>], names: &mut Vec<(&'a str, Span)>) {
    let mut work: Vec<Pattern<'a>> = patterns.to_vec();
    while let Some(pattern) = work.pop() {
        match pattern.kind {
            PatternKind::Name(text) => names.push((text, pattern.span)),
            PatternKind::Array(items) => work.extend(items.iter().flatten()),
            PatternKind::Object(items) => work.extend(items),
            PatternKind::Property(_, inner) | PatternKind::Default(inner, _) | PatternKind::Rest(inner) => {
                work.push(inner)
            }
            PatternKind::Target(_) | PatternKind::Typed(..) | PatternKind::Modified(..) => {}
        }
    }
}

impl<'a> Builder<'a> {
    /// Checks that `module` exports no name twice, and no resource.
    pub fn check_exports(&self, module: Block<'a>) {
        let mut names: Vec<(&str, Span)> = Vec::new();
        for statement in module {
            match statement.kind {
                StmtKind::ExportDefault(_) => names.push(("default", statement.span)),
                StmtKind::ExportNames { names: listed, .. } => {
                    names.extend(listed.iter().filter_map(|it| match it.kind {
                        Exported::All(name) => name.map(|name| (name.kind, name.span)),
                        Exported::Named { name, .. } => Some((name.kind, name.span)),
                    }))
                }
                StmtKind::Export(declaration) => match &declaration.kind {
                    StmtKind::Variables(variables) => {
                        self.require(
                            !variables.keyword.ends_with("using"),
                            declaration.span,
                            "`using` cannot be exported",
                        );
                        add_bound(variables.bindings, &mut names);
                    }
                    StmtKind::Function(Some(name), _) | StmtKind::Class(Class { name: Some(name), .. }) => {
                        names.push((name.kind, name.span));
                    }
                    _ => {}
                },
                _ => {}
            }
        }
        let mut seen: HashSet<&str> = HashSet::new();
        for (name, span) in names {
            self.require(seen.insert(name), span, "this name is exported twice");
        }
    }

    /// The `module` of an import or an export, which has no attribute twice.
    pub fn module_source(&self, module: Name<'a>, attributes: &'a [(Name<'a>, Name<'a>)]) -> Source<'a> {
        let mut seen: HashSet<&str> = HashSet::new();
        for (key, _) in attributes {
            self.require(seen.insert(key.kind), key.span, "this attribute is given twice");
        }
        Source { module, attributes }
    }

    /// Checks that the names of an `export { … }` with no `from` can be those of variables.
    pub fn local_exports(&self, names: Nodes<'a, Exported<'a>>) {
        for name in names {
            if let Exported::Named { local, .. } = name.kind {
                let is_string: bool = self.source[local.span.start..].starts_with(['"', '\'']);
                self.require(!is_string && !is_reserved(local.kind), local.span, "this is no variable");
                if !is_string && !is_reserved(local.kind) && !self.is_typed {
                    self.identifier(local.span, local.kind);
                }
            }
        }
    }
}
