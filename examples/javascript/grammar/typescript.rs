//! What TypeScript adds to expressions, functions, classes and modules.

use super::*;

lr_macros::grammar! {
    pub(crate) part TypeScript(tree: &Builder<'input>);
    use modules::Modules;
    use types::Types;

    tokens { soft "implements" "require" "satisfies" }
    precedence { left "as" "satisfies" below "<<"; }

    pub module: Block<'input> { body:any<module_item, +Await, +Typed> => tree.program(body) }

    extend contextual_keyword {
        word:("abstract" | "accessor" | "declare" | "global" | "interface" | "module" | "namespace" | "out" | "override"
            | "private" | "protected" | "public" | "type") => word,
    }
    // It can name anything but a type.
    extend identifier { word:"readonly" => word }
    extend identifier_name { word:"readonly" => word }

    // Expressions

    /// `f<T>(x)` could also be two comparisons. The parser tries both, and if both fit it is a call.
    call_types: &'input [Type<'input>] { call_ahead type_arguments }
    call_ahead { #[fork(reduce)] () }

    extend arguments { types:call_types values:argument_list => tree.keep(Arguments { types, values }) }

    extend call_suffix {
        types:call_types "?." values:argument_list => Suffix::Call(tree.keep(Arguments { types, values }), true),
    }

    extend primary { span @ all:decorators class:class => tree.node(span, ExprKind::Decorated(all, class)) }

    extend member_suffix {
        same_line "!" => Suffix::NonNull,
        types:call_types template:template<expression<+In>> => Suffix::Template(types, template),
    }

    replace update: Expr<'input> {
        // With no call after them, as in `a < b > -c`, the comparisons win.
        #[fork(reduce)] left_hand_side,
        span @ generic:left_hand_side types:type_arguments => tree.node(span, ExprKind::Instantiation(generic, types)),
        span @ operand:left_hand_side same_line operator:("++" | "--") => tree.postfix(span, operand, operator),
    }

    extend arithmetic {
        span @ value:arithmetic same_line word:("as" | "satisfies") ty:type
            => tree.node(span, ExprKind::Cast(value, word, ty)),
    }

    // Functions

    extend declared {
        span @ bound:binding mark:mark? ty:annotation => tree.node(span, PatternKind::Typed(bound, mark, Some(ty))),
        span @ bound:binding mark:"?" => tree.node(span, PatternKind::Typed(bound, Some(mark), None)),
    }

    #[inline]
    mark: Operator { "?", same_line it:"!" => it }

    extend parameter {
        span @ modifiers:repeated<node<modifier>> inner:defaulted<declared, +In>
            => tree.node(span, PatternKind::Modified(modifiers.into_bump_slice(), inner)),
        span @ (word, place):spanned<"this"> ty:annotation?
            => tree.node(span, PatternKind::Typed(tree.node(place, PatternKind::Name(word)), None, ty)),
    }

    extend parameters {
        "(" before:repeated<(parameter ",")>? last:rest<declared> "," ")" => tree.finish(before, Some(last)),
    }

    replace signature: Signature<'input> {
        generics:type_parameters? parameters:parameters returns:(":" return_type)?
            => Signature { generics: generics.unwrap_or_default(), parameters, returns },
    }

    extend declared_body { end => None }

    // Classes

    replace heritage: Heritage<'input> {
        generics:type_parameters? base:("extends" left_hand_side type_arguments?)? implements:("implements" supertypes)?
            => Heritage {
                generics: generics.unwrap_or_default(),
                extends: base.map(|(class, types)| (class, types.unwrap_or_default())),
                implements: implements.unwrap_or_default(),
            },
    }

    supertypes: &'input [Type<'input>] { list<node<type_reference>, ","> }

    extend modifier {
        word:("abstract" | "accessor" | "declare" | "override" | "private" | "protected" | "public" | "readonly")
            => Modifier::Word(word),
        decorator,
    }

    decorator: Modifier<'input> { "@" value:decorator_expression<-Yield, -Await> => Modifier::Decorator(value) }

    decorator_expression: Expr<'input> {
        span @ text:identifier => tree.node(span, ExprKind::Name(text)),
        span @ inner:condition => tree.node(span, ExprKind::Parenthesized(inner)),
        span @ base:decorator_expression key:dotted_key => tree.suffixed(span, base, Suffix::Member(key, false)),
        span @ base:decorator_expression arguments:arguments
            => tree.suffixed(span, base, Suffix::Call(arguments, false)),
    }

    replace element_name: MemberName<'input> {
        (key, _):property_name mark:mark? => (key, mark),
        key:node<private_key> mark:mark? => (key, mark),
    }

    extend field_type { ty:annotation => Some(ty) }

    extend class_member {
        modifiers:any<node<modifier>> signature:index_signature end => ClassMember::Index(modifiers, signature)
    }

    // Declarations

    extend scoped_declaration { typed<typed_declaration<-Yield, +Await>>, modified_class }

    typed<Kind>: Stmt<'input> { span @ kind:Kind => tree.node(span, StmtKind::TypeScript(tree.keep(kind))) }

    typed_declaration: Declaration<'input> {
        "type" same_line name:type_name generics:type_parameters? "=" ty:type end
            => Declaration::Alias { name, generics: generics.unwrap_or_default(), ty },
        interface,
        constant:"const"? "enum" name:binding_name "{" members:commas<enum_member> "}"
            => Declaration::Enum { is_const: constant.is_some(), name, members },
        ("namespace" | "module") same_line path:type_path body:module_block
            => Declaration::Namespace(path.into_bump_slice(), body),
        "global" body:module_block => Declaration::Namespace(&[], body),
        "module" same_line name:node<Text> body:module_block => Declaration::Module(name, Some(body)),
        "module" same_line name:node<Text> end => Declaration::Module(name, None),
        word:word<"declare"> same_line inner:declaration => Declaration::Modified(word, inner),
    }

    interface: Declaration<'input> {
        "interface" same_line name:type_name generics:type_parameters? extends:("extends" supertypes)?
            members:type_members => Declaration::Interface {
            name,
            generics: generics.unwrap_or_default(),
            extends: extends.unwrap_or_default(),
            members
        },
    }

    enum_member: (Key<'input>, Option<Expr<'input>>) { (key, _):property_name value:initializer<+In>? => (key, value) }

    module_block: Block<'input> { "{" any<module_item> "}" }

    modified_class: Stmt<'input> {
        abstract_class,
        span @ all:decorators class:abstract_class => tree.modified(span, all, class),
        // Where it can be a declaration, it is no expression.
        #[prefer(reduce)]
        span @ all:decorators (class, place):spanned<class>
            => tree.modified(span, all, tree.node(place, StmtKind::Class(class))),
    }

    abstract_class: Stmt<'input> {
        span @ word:word<"abstract"> same_line class:class_declaration => tree.modified(span, word, class)
    }

    #[inline]
    word<Word>: Modifiers<'input> { span @ word:Word => &tree.keep([tree.node(span, Modifier::Word(word))])[..] }

    decorators: Modifiers<'input> { all:repeated<node<decorator>> => all.into_bump_slice() }

    // Modules

    extend module_item {
        span @ all:decorators export:node<export_declaration> => tree.modified(span, all, export),
        typed<import_equals>
    }

    extend import_declaration {
        "import" "type" names:import_clause "from" source:node<source> end
            => StmtKind::Import { is_type: true, names, source },
    }

    extend import_specifier { "type" (name, local):import_names => Imported::Named { name, local, is_type: true } }

    import_equals: Declaration<'input> {
        "import" word:"type"? name:binding_name "=" path:type_path end
            => Declaration::ImportPath { is_type: word.is_some(), name, path: path.into_bump_slice() },
        "import" word:"type"? name:binding_name "=" "require" "(" module:node<Text> ")" end
            => Declaration::ImportModule { is_type: word.is_some(), name, module },
    }

    extend export_declaration {
        "export" "type" (names, source):export_clause end => StmtKind::ExportNames { is_type: true, names, source },
        "export" import:typed<import_equals> => StmtKind::Export(import),
        "export" value:initializer<+In> end => StmtKind::TypeScript(tree.keep(Declaration::ExportEquals(value))),
        "export" "as" "namespace" name:binding_name end
            => StmtKind::TypeScript(tree.keep(Declaration::ExportAsNamespace(name))),
    }

    extend export_specifier { "type" (local, name):export_names => Exported::Named { local, name, is_type: true } }

    extend default_export { typed<interface>, modified_class }
}
