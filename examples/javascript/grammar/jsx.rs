//! JSX, as its draft specification has it. It adds a primary expression, with modes for its tags and its text.

use super::*;

lr_macros::grammar! {
    pub(crate) part Jsx(tree: &Builder<'input>);
    use expressions::Expressions;

    tokens {
        // It is a `<` only where an expression can start. In TSX, `<T,` and `<T extends U` start an arrow function.
        #[not_before(r"\s*(const\s+)?(?-u:[\w$])+\s*(,|=|\sextends\s+[^\s=>/])")] #[enter(Tag)] #[label("`<`")]
        soft TagStart = "<",
        "<" ">" "=" "." ":" "/",
        soft "<<" ">>" ">>>",
        mode Tag {
            skip Space,
            skip Comment,
            #[label("a name")] TagName = r"(?&name_start)((?&name_part)|-)*",
            #[label("a string")] AttributeText = r#""[^"]*"|'[^']*'"#,
            "=" "." ":",
            #[enter(Main)] "{",
            #[enter(Tag)] TagStart,
            #[switch(Children)] ">",
            #[switch(ClosingTag)] "/",
        }
        mode ClosingTag: Tag { #[leave] ">" }
        mode Children {
            #[label("text")] ChildText = r"[^<>{}]+",
            #[enter(Main)] "{",
            #[enter(Tag)] #[label("`<`")] ChildStart = r"<",
            #[switch(ClosingTag)] #[label("`</`")] ClosingStart = r"<\s*/",
        }
    }

    extend primary { span @ TagStart element:element => tree.node(span, ExprKind::Jsx(element)) }

    /// All of an element but its first `<`.
    element: &'input Element<'input> {
        ">" children:any<node<child>> ClosingStart ">"
            => tree.keep(Element { name: &[], types: &[], attributes: &[], children }),
        name:element_path types:tag_types attributes:any<node<attribute>> "/" ">"
            => tree.keep(Element { name, types, attributes, children: &[] }),
        name:element_path types:tag_types attributes:any<node<attribute>> ">" children:any<node<child>> ClosingStart
            (closing, span):spanned<element_path> ">" => {
            let is_same: bool = name.iter().map(|word| word.kind).eq(closing.iter().map(|word| word.kind));
            tree.require(is_same, span, "this is not the name of the open element");
            tree.keep(Element { name, types, attributes, children })
        }
    }

    element_path: &'input [Name<'input>] { list<tag_name, "."> }

    tag_name: Name<'input> {
        node<TagName>,
        span @ space:TagName ":" name:TagName => tree.node(span, &*tree.arena.alloc_str(&format!("{space}:{name}"))),
    }

    tag_types: &'input [Type<'input>] { => &[] }

    attribute: Attribute<'input> {
        name:tag_name value:("=" node<attribute_value>)? => Attribute::Named(name, value),
        "{" "..." value:assignment<+In> "}" => Attribute::Spread(value),
    }

    attribute_value: Child<'input> {
        text:AttributeText => Child::Text(&text[1..text.len() - 1]),
        "{" value:expression<+In> "}" => Child::Code(Some(value)),
        TagStart element:element => Child::Element(element),
    }

    child: Child<'input> {
        text:ChildText => Child::Text(text),
        ChildStart element:element => Child::Element(element),
        "{" value:expression<+In>? "}" => Child::Code(value),
        "{" (value, span):spanned<("..." assignment<+In>)> "}"
            => Child::Code(Some(tree.node(span, ExprKind::Spread(value)))),
    }
}
