//! TypeScript's types.

use super::*;

lr_macros::grammar! {
    pub(crate) part Types(tree: &Builder<'input>);
    use functions::Functions;

    // In `A<B<C>>` and `A<B>= c`, each `>` is a token by itself.
    tokens { soft "asserts" "infer" "is" "keyof" "unique" "<<" ">=" ">>" ">>=" ">>>" ">>>=" }

    // After `as` or `=>`, a type takes as much as it can. That is what each `#[prefer(shift)]` says.

    #[label("a type")]
    type: Type<'input> {
        #[prefer(shift)] union_type,
        function_type,
        span @ checked:union_type same_line "extends" extends:unconditional_type "?" then:type ":" otherwise:type
            => tree.node(span, TypeKind::Chosen { checked, extends, then, otherwise }),
    }

    unconditional_type: Type<'input> { union_type, function_type }

    function_type: Type<'input> {
        span @ prefix:function_prefix generics:type_parameters? parameters:parameters<-Yield, -Await> "=>"
            result:return_type => {
            let signature = Signature { generics: generics.unwrap_or_default(), parameters, returns: Some(result) };
            tree.node(span, TypeKind::Callable(prefix, tree.keep(signature)))
        }
    }

    function_prefix: &'static str { arrow_ahead => "", "new", "abstract" "new" => "abstract new" }

    return_type: Type<'input> {
        type,
        span @ name:type_name same_line "is" ty:type
            => tree.node(span, TypeKind::Predicate { asserts: false, name, ty: Some(ty) }),
        span @ "asserts" name:type_name ty:(same_line "is" type)?
            => tree.node(span, TypeKind::Predicate { asserts: true, name, ty }),
    }

    union_type: Type<'input> {
        #[prefer(shift)] span @ "|"? all:list<intersection_type, "|"> => tree.several(span, all, TypeKind::Union)
    }

    intersection_type: Type<'input> {
        #[prefer(shift)] span @ "&"? all:list<operator_type, "&"> => tree.several(span, all, TypeKind::Intersection),
    }

    operator_type: Type<'input> {
        postfix_type,
        span @ operator:("keyof" | "unique" | "readonly") inner:operator_type
            => tree.node(span, TypeKind::Operated(operator, inner)),
        // Only a `?` further on tells whether an `extends` after this starts a conditional type.
        #[fork(shift)] span @ "infer" name:type_name => tree.node(span, TypeKind::Infer(name, None)),
        span @ "infer" name:type_name same_line "extends" bound:unconditional_type
            => tree.node(span, TypeKind::Infer(name, Some(bound))),
    }

    postfix_type: Type<'input> {
        node<primary_type>,
        span @ item:postfix_type same_line "[" "]" => tree.node(span, TypeKind::Operated("[]", item)),
        span @ object:postfix_type same_line "[" key:type "]" => tree.node(span, TypeKind::Indexed(object, key)),
    }

    primary_type: TypeKind<'input> {
        type_reference,
        "typeof" inner:node<type_reference> => TypeKind::Operated("typeof", inner),
        "typeof" (word, span):spanned<"readonly"> => TypeKind::Operated(
            "typeof",
            tree.node(span, TypeKind::Reference(tree.keep([tree.node(span, word)]), &[]))
        ),
        "null" => TypeKind::Constant(Literal::Null),
        word:("true" | "false") => TypeKind::Constant(Literal::Boolean(word == "true")),
        text:Text => TypeKind::Constant(Literal::String(text)),
        value:Number => TypeKind::Constant(value),
        "-" (value, span):spanned<Number> => TypeKind::Operated("-", tree.node(span, TypeKind::Constant(value))),
        text:template<type> => TypeKind::Text(text),
        members:type_members => TypeKind::Members(members),
        "[" elements:commas<tuple_element> "]" => TypeKind::Tuple(elements),
        "(" inner:type ")" => TypeKind::Operated("()", inner),
    }

    type_reference: TypeKind<'input> {
        path:type_path arguments:(same_line type_arguments)?
            => TypeKind::Reference(path.into_bump_slice(), arguments.unwrap_or_default()),
        "import" "(" module:commas<type> ")" path:any<("." node<identifier_name>)> arguments:(same_line type_arguments)?
            => TypeKind::Imported { module, path, arguments: arguments.unwrap_or_default() },
    }

    type_path: List<'input, Name<'input>> {
        first:type_name => tree.push(None, first),
        path:type_path "." next:node<(identifier_name | PrivateName)> => tree.push(Some(path), next),
    }

    #[label("a name")]
    type_name: Name<'input> {
        node<(PlainName | EscapedName | contextual_keyword)>,
        span @ word:("this" | "void" | "const") => tree.node(span, word),
    }

    tuple_element: Type<'input> {
        type,
        span @ inner:type "?" => tree.node(span, TypeKind::Operated("?", inner)),
        span @ "..." inner:tuple_element => tree.node(span, TypeKind::Operated("...", inner)),
        span @ label:type mark:"?"? ":" ty:type => tree.labelled(span, label, mark.is_some(), ty),
    }

    type_arguments: &'input [Type<'input>] { "<" list<type, ","> ","? ">" }

    type_parameters: Nodes<'input, Generic<'input>> { "<" list<node<type_parameter>, ","> ","? ">" }

    type_parameter: Generic<'input> {
        modifiers:any<("const" | "in" | "out")> name:type_name extends:("extends" type)? default:("=" type)?
            => Generic { modifiers, name, extends, default },
    }

    #[inline]
    annotation: Type<'input> { ":" type }

    // Object types

    type_members: Nodes<'input, TypeMember<'input>> {
        "{" any<(node<type_member, -In, -Yield, -Await> (end | ","))> "}"
    }

    type_member: TypeMember<'input> {
        readonly:"readonly"? name:member_key ty:annotation?
            => TypeMember::Property { is_readonly: readonly.is_some(), name, ty },
        name:member_key? signature:signature => TypeMember::Method { accessor: None, name, signature },
        word:("get" | "set") name:member_key signature:signature
            => TypeMember::Method { accessor: Some(word), name: Some(name), signature },
        readonly:"readonly"? signature:index_signature
            => TypeMember::Index { is_readonly: readonly.is_some(), signature },
        readonly:changed<"readonly">? "[" name:node<identifier> "in" keys:type rename:("as" type)? "]"
            optional:changed<"?">? value:annotation?
            => TypeMember::Mapped(tree.keep(Mapped { readonly, name, keys, rename, optional, value })),
    }

    member_key: MemberName<'input> { key:node<(literal_key | computed_key)> mark:"?"? => (key, mark) }

    index_signature: IndexSignature<'input> {
        "[" name:node<identifier> key:annotation "]" value:annotation? => IndexSignature { name, key, value },
    }

    /// Whether a mapped type adds `Mark`, as opposed to removing it.
    #[inline]
    changed<Mark>: bool { sign:("+" | "-")? Mark => sign != Some("-") }
}
