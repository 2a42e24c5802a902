//! Bindings, functions and classes: section 14.3 and chapter 15 of ECMA-262.

use super::*;

lr_macros::grammar! {
    pub(crate) part Functions(tree: &Builder<'input>);
    use expressions::Expressions;

    // Bindings

    binding_name: Name<'input> { span @ text:identifier => tree.node(span, tree.bound(span, text)) }

    binding: Pattern<'input> {
        span @ text:identifier => tree.node(span, PatternKind::Name(tree.bound(span, text))),
        span @ "[" before:repeated<(binding_element? ",")>? last:(binding_element | rest<binding>)? "]"
            => tree.node(span, PatternKind::Array(tree.finish(before, last.map(Some)))),
        span @ "{" before:repeated<(binding_property ",")>? last:(binding_property | rest<plain_binding>)? "}"
            => tree.node(span, PatternKind::Object(tree.finish(before, last))),
    }

    plain_binding: Pattern<'input> { #[not_first("[", "{")] binding }

    binding_element: Pattern<'input> { defaulted<binding, +In> }

    binding_property: Pattern<'input> {
        span @ name:binding_name default:initializer<+In>? => tree.shorthand(span, name, default),
        span @ (key, _):property_name ":" value:binding_element => tree.node(span, PatternKind::Property(key, value)),
    }

    #[inline]
    defaulted<Bound>: Pattern<'input> { span @ bound:Bound value:initializer? => tree.defaulted(span, bound, value) }

    rest<Bound>: Pattern<'input> { span @ "..." bound:Bound => tree.node(span, PatternKind::Rest(bound)) }

    /// What a variable, a parameter or `catch` declares. TypeScript gives it a type.
    declared: Pattern<'input> { binding }

    // Functions

    parameter: Pattern<'input> { defaulted<declared, +In> }

    parameters: &'input [Pattern<'input>] {
        "(" before:repeated<(parameter ",")>? last:(parameter | rest<declared>)? ")" => tree.finish(before, last),
    }

    signature: Signature<'input> { parameters:parameters => Signature { parameters, ..Signature::default() } }

    #[inline]
    some_body: Option<Block<'input>> { body:block => Some(body) }

    /// That of a declaration or a method, which TypeScript can leave out.
    #[inline]
    declared_body: Option<Block<'input>> { some_body }

    callable<Body>: (Signature<'input>, Option<Block<'input>>) { signature Body }

    function_expression: ExprKind<'input> {
        span @ "function" name:binding_name<-Yield, -Await>? rest:callable<some_body, -Yield, -Await>
            => ExprKind::Function(name, tree.function(span, (false, false), rest)),
        span @ "function" "*" name:binding_name<+Yield, -Await>? rest:callable<some_body, +Yield, -Await>
            => ExprKind::Function(name, tree.function(span, (false, true), rest)),
        span @ "async" same_line "function" name:binding_name<-Yield, +Await>? rest:callable<some_body, -Yield, +Await>
            => ExprKind::Function(name, tree.function(span, (true, false), rest)),
        span @ "async" same_line "function" "*" name:binding_name<+Yield, +Await>?
            rest:callable<some_body, +Yield, +Await>
            => ExprKind::Function(name, tree.function(span, (true, true), rest)),
    }

    /// Only after `export default` may it have no name.
    function_declaration: Stmt<'input> {
        span @ "function" name:binding_name? rest:callable<declared_body, -Yield, -Await>
            => tree.node(span, StmtKind::Function(name, tree.function(span, (false, false), rest))),
        span @ "function" "*" name:binding_name? rest:callable<declared_body, +Yield, -Await>
            => tree.node(span, StmtKind::Function(name, tree.function(span, (false, true), rest))),
        span @ async_declaration name:binding_name? rest:callable<declared_body, -Yield, +Await>
            => tree.node(span, StmtKind::Function(name, tree.function(span, (true, false), rest))),
        span @ async_declaration "*" name:binding_name? rest:callable<declared_body, +Yield, +Await>
            => tree.node(span, StmtKind::Function(name, tree.function(span, (true, true), rest))),
    }

    /// Where a declaration can start with these words, no expression does.
    async_declaration { #[prefer(reduce)] "async" same_line "function" }

    arrow_function: Expr<'input> {
        span @ name:node<identifier> body:arrow_body<-Yield, -Await>
            => tree.arrow(span, false, tree.lone_parameter(name), body),
        span @ arrow_ahead signature:signature body:arrow_body<-Yield, -Await>
            => tree.arrow(span, false, signature, body),
        span @ "async" same_line name:node<identifier, +Await> body:arrow_body<-Yield, +Await>
            => tree.arrow(span, true, tree.lone_parameter(name), body),
        // `same_line` would win over the call `async(…)`, so the action looks for the line break.
        span @ "async" arrow_ahead (signature, place):spanned<signature, +Await> body:arrow_body<-Yield, +Await> => {
            tree.on_one_line(span.start, place.start);
            tree.arrow(span, true, signature, body)
        }
    }

    /// Only a `=>` further on tells parameters from parentheses, so the parser tries both.
    arrow_ahead { #[fork(reduce)] () }

    arrow_body: ArrowBody<'input> {
        same_line "=>" body:block => ArrowBody::Block(body),
        same_line "=>" value:concise_body => ArrowBody::Value(value),
    }

    #[inline]
    concise_body: Expr<'input> { #[not_first("{")] assignment }

    method<Named, Body>: Method<'input> {
        span @ name:Named rest:callable<Body, -Yield, -Await>
            => tree.method(span, None, name, tree.function(span, (false, false), rest)),
        span @ accessor:("get" | "set") name:Named rest:callable<Body, -Yield, -Await>
            => tree.method(span, Some(accessor), name, tree.function(span, (false, false), rest)),
        span @ "*" name:Named rest:callable<Body, +Yield, -Await>
            => tree.method(span, None, name, tree.function(span, (false, true), rest)),
        span @ "async" same_line name:Named rest:callable<Body, -Yield, +Await>
            => tree.method(span, None, name, tree.function(span, (true, false), rest)),
        span @ "async" same_line "*" name:Named rest:callable<Body, +Yield, +Await>
            => tree.method(span, None, name, tree.function(span, (true, true), rest)),
    }

    // Classes

    class: &'input Class<'input> {
        span @ "class" name:binding_name? heritage:heritage "{" members:class_members? "}"
            => tree.class(span, name, heritage, tree.finish(members.flatten(), None)),
    }

    heritage: Heritage<'input> {
        base:("extends" left_hand_side)?
            => Heritage { extends: base.map(|base| (base, &[][..])), ..Heritage::default() },
    }

    class_members: Option<List<'input, &'input Node<ClassMember<'input>>>> {
        all:class_members? ";" => all.flatten(),
        all:class_members? next:node<class_member> => Some(tree.push(all.flatten(), next)),
    }

    class_member: ClassMember<'input> {
        modifiers:any<node<modifier>> method:method<element_name, declared_body>
            => ClassMember::Method(modifiers, method),
        modifiers:any<node<modifier>> name:element_name ty:field_type value:initializer<+In, -Yield, -Await>? end
            => ClassMember::Field { modifiers, name, ty, value },
        "static" body:block<-Yield, +Await> => ClassMember::Static(body),
    }

    modifier: Modifier<'input> { word:"static" => Modifier::Word(word) }

    element_name: MemberName<'input> { property_name, key:node<private_key> => (key, None) }

    #[inline]
    field_type: Option<Type<'input>> { => None }
}
