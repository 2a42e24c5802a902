//! Expressions: chapter 13 of ECMA-262.

use super::*;

lr_macros::grammar! {
    pub(crate) part Expressions(tree: &Builder<'input>);
    use lexical::Lexical;

    precedence {
        left "<<" ">>" ">>>";
        left "+" "-";
        left "*" "/" "%";
        right "**";
    }

    // Primary expressions

    primary: Expr<'input> { node<primary_kind> }

    #[inline]
    primary_kind: ExprKind<'input> {
        text:identifier => ExprKind::Name(text),
        "this" => ExprKind::This,
        value:literal => ExprKind::Literal(value),
        value:template<expression<+In>> => ExprKind::Template(value),
        "(" inner:expression<+In> ")" => ExprKind::Parenthesized(inner),
        array_literal,
        object_literal,
        function_expression,
        class:class => ExprKind::Class(class),
    }

    literal: Literal<'input> {
        "null" => Literal::Null,
        word:("true" | "false") => Literal::Boolean(word == "true"),
        text:Text => Literal::String(text),
        Number,
        Pattern,
    }

    array_literal: ExprKind<'input> {
        span @ "[" before:repeated<(argument? ",")>? last:argument? "]" => {
            let is_spread = |item: &Option<Expr<'_>>| item.is_some_and(|it| matches!(it.kind, ExprKind::Spread(_)));
            ExprKind::Array(tree.items(span, before, last.map(Some), is_spread))
        }
    }

    object_literal: ExprKind<'input> {
        span @ "{" before:repeated<(node<property> ",")>? last:node<property>? "}"
            => ExprKind::Object(tree.items(span, before, last, |item| matches!(item.kind, Property::Spread(_)))),
    }

    #[inline]
    property: Property<'input> {
        name:node<identifier> => Property::Shorthand(name, None),
        span @ name:node<identifier> default:initializer<+In> => {
            tree.wait(Need::Pattern, span, "outside a pattern, a property has `:` and not `=`");
            Property::Shorthand(name, Some(default))
        }
        (key, _):property_name ":" value:assignment<+In> => Property::Value(key, value),
        method:method<property_name, some_body> => Property::Method(method),
        "..." value:assignment<+In> => Property::Spread(value),
    }

    property_name: MemberName<'input> { key:node<(literal_key | computed_key<+In>)> => (key, None) }

    #[inline]
    literal_key: KeyKind<'input> {
        text:identifier_name => KeyKind::Name(text),
        text:Text => KeyKind::Literal(Literal::String(text)),
        value:Number => KeyKind::Literal(value),
    }

    #[inline]
    computed_key: KeyKind<'input> { "[" value:assignment "]" => KeyKind::Computed(value) }

    #[inline]
    private_key: KeyKind<'input> { text:PrivateName => KeyKind::Private(text) }

    #[inline]
    initializer: Expr<'input> { "=" assignment }

    template<Hole>: Template<'input, Hole> {
        only:template_text<WholeTemplate> => Template { texts: tree.keep([only]), holes: &[] },
        (texts, holes):open_template<Hole> last:template_text<TemplateTail>
            => Template { texts: tree.finish(Some(texts), Some(last)), holes: holes.into_bump_slice() },
    }

    open_template<Hole>: (List<'input, &'input Node<TemplateText<'input>>>, List<'input, Hole>) {
        text:template_text<TemplateHead> hole:Hole => (tree.push(None, text), tree.push(None, hole)),
        (texts, holes):open_template<Hole> text:template_text<TemplateMiddle> hole:Hole
            => (tree.push(Some(texts), text), tree.push(Some(holes), hole)),
    }

    template_text<Token>: &'input Node<TemplateText<'input>> { span @ text:Token => tree.template_text(text, span) }

    // Left-hand-side expressions

    member_expression: Expr<'input> {
        primary,
        span @ base:member_expression suffix:member_suffix => tree.suffixed(span, base, suffix),
        span @ "super" key:(dotted_key | node<index>) => {
            tree.require(!matches!(key.kind, KeyKind::Private(_)), key.span, "`super` has no private members");
            tree.suffixed(span, tree.parent(span), Suffix::Member(key, false))
        }
        span @ "new" "." "target" => {
            tree.wait(Need::OwnThis, span, "`new.target` belongs in a function");
            tree.node(span, ExprKind::NewTarget)
        }
        span @ "import" "." "meta" => {
            tree.require(tree.is_module, span, "`import.meta` belongs in a module");
            tree.node(span, ExprKind::ImportMeta)
        }
        span @ "new" callee:member_expression arguments:arguments => tree.node(span, ExprKind::New(callee, arguments)),
    }

    new_expression: Expr<'input> {
        member_expression,
        span @ "new" callee:new_expression => tree.node(span, ExprKind::New(callee, tree.keep(Arguments::default()))),
    }

    /// It covers optional chains too.
    call_expression: Expr<'input> {
        span @ base:member_expression suffix:call_suffix => tree.suffixed(span, base, suffix),
        span @ base:call_expression suffix:(call_suffix | member_suffix) => tree.suffixed(span, base, suffix),
        span @ "super" arguments:arguments => tree.suffixed(span, tree.parent(span), Suffix::Call(arguments, false)),
        span @ "import" values:argument_list => {
            let has_spread: bool = values.iter().any(|value| matches!(value.kind, ExprKind::Spread(_)));
            tree.require(
                matches!(values.len(), 1 | 2) && !has_spread,
                span,
                "`import` takes a module, and any options"
            );
            tree.node(span, ExprKind::Import(values))
        }
    }

    member_suffix: Suffix<'input> {
        key:(dotted_key | node<index>) => Suffix::Member(key, false),
        template:template<expression<+In>> => Suffix::Template(&[], template),
    }

    call_suffix: Suffix<'input> {
        arguments:arguments => Suffix::Call(arguments, false),
        "?." arguments:arguments => Suffix::Call(arguments, true),
        "?." key:(member_name | node<index>) => Suffix::Member(key, true),
    }

    #[inline]
    dotted_key: Key<'input> { "." member_name }

    member_name: Key<'input> {
        span @ text:identifier_name => tree.node(span, KeyKind::Name(text)),
        span @ key:private_key => tree.node(span, key),
    }

    #[inline]
    index: KeyKind<'input> { "[" value:expression<+In> "]" => KeyKind::Computed(value) }

    arguments: &'input Arguments<'input> { values:argument_list => tree.keep(Arguments { types: &[], values }) }

    argument_list: &'input [Expr<'input>] { "(" commas<argument> ")" }

    argument: Expr<'input> {
        assignment<+In>,
        span @ "..." value:assignment<+In> => tree.node(span, ExprKind::Spread(value)),
    }

    left_hand_side: Expr<'input> { new_expression, call_expression }

    // Operators

    update: Expr<'input> {
        left_hand_side,
        span @ operand:left_hand_side same_line operator:("++" | "--") => tree.postfix(span, operand, operator),
    }

    #[label("an expression")]
    unary: Expr<'input> {
        update,
        span @ operator:unary_operator operand:unary => tree.unary(span, operator, operand),
        #[when(Await)] span @ "await" operand:unary => tree.pause(span, ExprKind::Await(operand)),
    }

    unary_operator: Operator { ("delete" | "void" | "typeof" | "+" | "-" | "~" | "!" | "++" | "--") }

    // The specification has a rule for each of these levels. The `precedence` block stands for them.
    arithmetic: Expr<'input> {
        unary,
        span @ base:arithmetic "**" exponent:arithmetic => tree.power(span, base, exponent),
        #[prec("*")] operation<arithmetic, one_of<("*" | "/" | "%")>, arithmetic>,
        #[prec("+")] operation<arithmetic, one_of<("+" | "-")>, arithmetic>,
        #[prec("<<")] operation<arithmetic, one_of<("<<" | ">>" | ">>>")>, arithmetic>,
    }

    relational: Expr<'input> {
        arithmetic,
        span @ left:relational operator:relational_operator right:arithmetic
            => tree.relation(span, left, operator, right),
        #[when(In)]
        span @ name:node<PrivateName> "in" object:arithmetic
            => tree.relation(span, tree.node(name.span, ExprKind::Private(name.kind)), "in", object),
    }

    relational_operator: Operator { ("<" | ">" | "<=" | ">=" | "instanceof"), #[when(In)] "in" }

    equality: Expr<'input> { relational, operation<equality, one_of<("==" | "!=" | "===" | "!==")>, relational> }
    bitwise_and: Expr<'input> { equality, operation<bitwise_and, "&", equality> }
    bitwise_xor: Expr<'input> { bitwise_and, operation<bitwise_xor, "^", bitwise_and> }
    bitwise_or: Expr<'input> { bitwise_xor, operation<bitwise_or, "|", bitwise_xor> }
    logical_and: Expr<'input> { bitwise_or, operation<logical_and, "&&", bitwise_or> }
    logical_or: Expr<'input> { logical_and, operation<logical_or, "||", logical_and> }
    coalesce: Expr<'input> { operation<(coalesce | bitwise_or), "??", bitwise_or> }
    short_circuit: Expr<'input> { logical_or, coalesce }

    #[label("an expression")]
    assignment: Expr<'input> {
        short_circuit,
        span @ test:short_circuit "?" then:assignment<+In> ":" otherwise:assignment
            => tree.node(span, ExprKind::Conditional { test, then, otherwise }),
        #[when(Yield)] span @ "yield" value:(same_line assignment)? => tree.pause(span, ExprKind::Yield(value)),
        #[when(Yield)] span @ "yield" same_line "*" all:assignment => tree.pause(span, ExprKind::YieldAll(all)),
        arrow_function,
        span @ target:left_hand_side value:initializer
            => tree.node(span, ExprKind::Assign(tree.target(target), "=", value)),
        span @ target:left_hand_side operator:assignment_operator value:assignment
            => tree.node(span, ExprKind::Assign(tree.simple_target(target), operator, value)),
    }

    assignment_operator: Operator {
        ("*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|=" | "**=" | "&&=" | "||=" | "??="),
    }

    expression: Expr<'input> { assignment, operation<expression, ",", assignment> }

    #[inline]
    operation<Left, Sign, Right>: Expr<'input> {
        span @ left:Left operator:Sign right:Right => tree.binary(span, left, operator, right),
    }

    /// One rule for several operators makes fewer states than a production for each.
    one_of<Signs>: Operator { Signs }
}
