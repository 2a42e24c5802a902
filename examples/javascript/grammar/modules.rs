//! Imports and exports: chapter 16 of ECMA-262.

use super::*;

lr_macros::grammar! {
    pub(crate) part Modules(tree: &Builder<'input>);
    use statements::Statements;

    #[label("a statement")]
    module_item: Stmt<'input> { item, node<import_declaration>, node<export_declaration> }

    import_declaration: StmtKind<'input> {
        "import" names:(import_clause "from")? source:node<source> end
            => StmtKind::Import { is_type: false, names: names.unwrap_or_default(), source },
    }

    import_clause: Nodes<'input, Imported<'input>> {
        only:default_import => &tree.keep([only])[..],
        imports,
        first:default_import "," rest:imports => &*tree.arena.alloc_slice_copy(&[&[first], rest].concat()),
    }

    default_import: &'input Node<Imported<'input>> {
        name:binding_name => tree.node(name.span, Imported::Default(name))
    }

    imports: Nodes<'input, Imported<'input>> {
        span @ "*" "as" name:binding_name => &tree.keep([tree.node(span, Imported::All(name))])[..],
        "{" commas<node<import_specifier>> "}",
    }

    import_specifier: Imported<'input> { (name, local):import_names => Imported::Named { name, local, is_type: false } }

    import_names: (Name<'input>, Name<'input>) { name:binding_name => (name, name), export_name "as" binding_name }

    export_name: Name<'input> { node<(identifier_name | Text)> }

    source: Source<'input> {
        module:node<Text> attributes:(("with" | same_line "assert") "{" commas<(export_name ":" node<Text>)> "}")?
            => tree.module_source(module, attributes.unwrap_or_default()),
    }

    export_declaration: StmtKind<'input> {
        "export" (names, source):export_clause end => StmtKind::ExportNames { is_type: false, names, source },
        "export" declaration:declaration => StmtKind::Export(declaration),
        "export" "default" exported:default_export => StmtKind::ExportDefault(exported),
    }

    default_export: Stmt<'input> {
        function_declaration,
        class_declaration,
        #[not_first("function", "class")] value:assignment<+In> end => tree.node(value.span, StmtKind::Expr(value)),
    }

    export_clause: (Nodes<'input, Exported<'input>>, Option<&'input Node<Source<'input>>>) {
        all:node<export_all> "from" source:node<source> => (&tree.keep([all])[..], Some(source)),
        "{" names:commas<node<export_specifier>> "}" source:("from" node<source>)? => {
            if source.is_none() {
                tree.local_exports(names);
            }
            (names, source)
        }
    }

    #[inline]
    export_all: Exported<'input> { "*" name:("as" export_name)? => Exported::All(name) }

    export_specifier: Exported<'input> { (local, name):export_names => Exported::Named { local, name, is_type: false } }

    export_names: (Name<'input>, Name<'input>) {
        local:export_name name:("as" export_name)? => (local, name.unwrap_or(local))
    }
}
