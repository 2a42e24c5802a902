// Mistakes in the types of a tree.

use lr_macros::grammar;

grammar! {
    #[syntax(some_named)]
    grammar SomeNamed;
    pub statement { Stop = "stop", "go" target, target }
    target { "there" }
}

grammar! {
    #[syntax(same_type)]
    grammar SameType;
    pub statement { Block = "do" block, Other = "other" }
    block { "{" "}" }
}

grammar! {
    #[syntax(field_types)]
    grammar FieldTypes;
    pub pair { "<" first:key, ">" first:"v", "=" both:(key value) }
    key { "k" }
    value { "v" }
}

grammar! {
    #[syntax(method_names)]
    grammar MethodNames;
    pub quote { "'" text:"a" ("'" crate:"b")? self }
    self { "1" }
}

grammar! {
    #[syntax(two_variants)]
    grammar TwoVariants;
    pub statement { Call = "call" "f", expr }
    expr { Call = "f" "(" ")", Name = "f" }
}

grammar! {
    #[syntax(circle)]
    grammar Circle;
    pub sum { Add = sum "+" product, product }
    product { Multiply = product "*" atom, atom }
    #[node(Sum)]
    atom { One = "1" }
}

grammar! {
    #[syntax(inlined)]
    grammar Inlined;
    pub sum { "1" operator "1" }
    #[inline]
    operator { Plus = "+", Minus = "-" }
}

grammar! {
    #[syntax(inlined_node)]
    grammar InlinedNode;
    pub sum { "1" operator "1" }
    #[inline]
    #[node(Operator)]
    operator { "+", "-" }
}

grammar! {
    grammar NoSyntax;
    #[node(Expr)]
    pub sum { One = "1" }
}

grammar! {
    #[syntax(self)]
    grammar NoModule;
    pub one { "1" }
}

grammar! {
    #[syntax(huge)]
    grammar Huge;
    pub a { b{50} }
    b { c{50} }
    c { "c"{50} }
}

// `#[inline]` would end this conflict, but is not offered for a rule whose alternatives have names.
grammar! {
    grammar Conflict;
    pub start { first "," "x", second "," "y" }
    first { A = "a" }
    second { B = "a" }
}

// A misspelt rule is the only error, and the types are still there.
grammar! {
    #[syntax(misspelt)]
    grammar Misspelt;
    pub statement { Stop = "stop" place:target, targte }
    target { "there" }
}

fn main() {
    if let misspelt::Statement::Stop(stop) = Misspelt::statement().syntax("stop").root() {
        let _: misspelt::Target<'_> = stop.place();
    }
    NoSyntax::sum().syntax("1");
}
