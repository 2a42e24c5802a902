//! Which nodes a valid input gives.

use crate::shape;
use lr_runtime::{NameId, NodeKind, Span};

/// Defines a grammar with these actions, and the same one without them.
macro_rules! with_and_without_actions {
    ({ $($head:tt)* } $($(#[$attribute:meta])* $visibility:vis $rule:ident { $([$($symbols:tt)*])* })*) => {
        lr_macros::grammar! {
            grammar Bare;
            $($head)*
            $($(#[$attribute])* $visibility $rule { $($($symbols)*,)* })*
        }
        lr_macros::grammar! {
            #[allow(unused)]
            grammar Acting;
            $($head)*
            $($(#[$attribute])* $visibility $rule: u8 { $($($symbols)* => panic!(),)* })*
        }
    };
}

with_and_without_actions! {
    { tokens { skip " ", skip Comment = r"#[^#]*#", Name = r"[a-z]+", Arrow = "->" } }
    pub file { [body:block] }
    block { [statement*] }
    statement { [kind:kind] [target:name "=" value:expr ";"] [call:expr ";"] }
    #[inline]
    kind { ["do" label:(":" name)? body:block "end"] [jump] }
    jump { [nothing "goto" nothing ("up" | "down" | Arrow) nothing] }
    nothing { [()] }
    pub expr { [left:expr op:("+" | "-") right:term] [term] }
    term { [atom mark:"?"?] }
    atom { [words] ["(" items:sep_trailing<expr, ","> ")"] ["1"] }
    words { ["'" (name | "_")+ "'"] }
    name { ["@" Name] [Name] }
}

#[test]
fn actions_never_change_the_shape() {
    for (input, expected) in [
        ("", "(file body:(block))"),
        ("a = 1;", "(file body:(block (statement target:(name a) = value:(term (atom 1)) ;)))"),
        ("do end", "(file body:(block (statement kind:do body:(block) end)))"),
        ("do :a end", "(file body:(block (statement kind:do label:: (name a) body:(block) end)))"),
        (" goto -> ", "(file body:(block (jump (nothing) goto (nothing) -> (nothing))))"),
    ] {
        assert_eq!(shape(Bare::file().tree(input)), expected);
        assert_eq!(shape(Acting::file().tree(input)), expected);
    }
    for (input, expected) in [
        ("1", "(expr (term (atom 1)))"),
        ("1?-1", "(expr left:(term (atom 1) mark:?) op:- right:(term (atom 1)))"),
        ("'a _ @b'", "(expr (term (words ' (name a) _ (name @ b) ')))"),
        ("(1,(),)", "(expr (term (atom ( items:(term (atom 1)) , items:(term (atom ( ))) , ))))"),
    ] {
        assert_eq!(shape(Bare::expr().tree(input)), expected);
        assert_eq!(shape(Acting::expr().tree(input)), expected);
    }
}

#[test]
fn skipped_text_is_in_the_lowest_node_around_it() {
    let tree = Bare::file().tree("#a#  goto #b#-> ");
    let outline = "file 0..16\n  (skipped) Comment \"#a#\" 0..3\n  body: block 5..15\n    jump 5..15\n      nothing 5..5\n      \
        \"goto\" 5..9\n      nothing 9..9\n      (skipped) Comment \"#b#\" 10..13\n      Arrow \"->\" 13..15\n      nothing 15..15\n";
    assert_eq!(tree.to_string(), outline);
    let leaves: Vec<(&str, &str)> = tree.root().leaves().map(|leaf| (leaf.name(), leaf.text())).collect();
    let space = ("", " ");
    assert_eq!(
        leaves,
        [("Comment", "#a#"), space, space, ("goto", "goto"), space, ("Comment", "#b#"), ("Arrow", "->"), space]
    );
    assert_eq!(tree.node_at(11).unwrap().parent().unwrap().text(), "goto #b#->");
}

#[test]
fn fields_and_names() {
    const STATEMENT: NameId = NameId::of::<Bare>("statement");
    const DO: NameId = NameId::of::<Bare>("do");
    let tree = Bare::file().tree("do a = 1; end");
    let outer = tree.root().field("body").unwrap().children().next().unwrap();
    assert_eq!((outer.name_id(), outer.field("kind").unwrap().name_id()), (STATEMENT, DO));
    assert_eq!([outer.field("label"), outer.field("target"), outer.field(""), outer.field("bod")], [None; 4]);
    assert_eq!(outer.field("body").unwrap().span(), Span::from(3..9));
}

#[test]
fn a_list_gives_each_item_the_name_of_its_use() {
    lr_macros::grammar! {
        grammar G;
        pub top {
            "<" xs:sep<"a", "b"+> ">" ys:"b"+,
            "<" sep<"a", "b"+> "!",
            "(" (key:"a" "=" value:"b"*)+ ")" ends:("a" "!")*
        }
    }
    assert_eq!(shape(G::top().tree("<abba>bb")), "(top < xs:a b b xs:a > ys:b ys:b)");
    assert_eq!(shape(G::top().tree("<aba!")), "(top < a b a !)");
    let tree = G::top().tree("(a=a=bb)a!a!");
    assert_eq!(tree.root().fields("value").map(|it| it.span().start).collect::<Vec<_>>(), [5, 6]);
    assert_eq!(shape(tree), "(top ( key:a = key:a = value:b value:b ) ends:a ! ends:a !)");
}

#[test]
fn a_named_alternative_makes_a_node_of_that_name() {
    lr_macros::grammar! {
        grammar G;
        pub sum: u8 { Add = a:sum "+" b:digit => a + b, One = digit }
        digit: u8 { "1" => 1, Two = _span @ "2" => 2 }
    }
    assert_eq!(G::sum().parse("1+2"), Ok(3));
    assert_eq!(shape(G::sum().tree("1+2")), "(sum (Add a:(One (digit 1)) + b:(Two 2)))");
}

#[test]
fn rules_with_parameters_and_inline_rules() {
    lr_macros::grammar! {
        grammar G<N>(_unused: N);
        tokens { skip " ", skip text @ "~" => panic!("{text}"), Word: u8 = r"[a-z]" => panic!() }
        pub top { first:pair mut rest:round<same<word>>* r#type:spanned<word>? (a, b):("," Word Word)? }
        #[inline]
        pair { rest:"<" inner:word ">" }
        round<X> { "(" X ")" }
        same<X> { X }
        word { Word }
    }
    let expected =
        "(top first:< inner:(word a) > rest:(round ( (word b) )) rest:(round ( (word c) )) type:(word d) , e f)";
    assert_eq!(shape(G::top(()).tree("<a>~(b)(c) d, e f")), expected);
}

#[test]
fn a_long_alternative_keeps_its_fields() {
    lr_macros::grammar! {
        grammar G;
        pub top { a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? h:"h"? i:"i"? j:last? }
        last { "j" }
    }
    for subset in 0..1 << 10 {
        let letters = || ('a'..='j').enumerate().filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, letter)| letter);
        let children = letters().map(|it| if it == 'j' { " j:(last j)".into() } else { format!(" {it}:{it}") });
        assert_eq!(
            shape(G::top().tree(&letters().collect::<String>())),
            format!("(top{})", children.collect::<String>())
        );
    }
}

#[test]
fn an_ambiguous_grammar_gives_the_reading_that_wins() {
    lr_macros::grammar! {
        grammar G;
        pub top { "<" either ">", "[" either "]", "{" x:"x" "}", "{" y:wrapped "}" }
        either { one, other }
        one { #[prefer(reduce, ">")] "x" }
        other { #[prefer(reduce, "]")] "x" }
        wrapped { #[prefer(reduce)] "x" }
    }
    assert_eq!(shape(G::top().tree("<x>")), "(top < (one x) >)");
    assert_eq!(shape(G::top().tree("[x]")), "(top [ (other x) ])");
    assert_eq!(shape(G::top().tree("{x}")), "(top { y:(wrapped x) })");
}

#[test]
fn bytes() {
    lr_macros::grammar! {
        grammar G;
        #[bytes]
        tokens { High = r"[\x80-\xff]+" }
        pub top { "'" High }
    }
    let tree = G::top().tree(b"'\xff\xc3\xa9");
    assert_eq!(tree.node_at(1).unwrap().text(), b"\xff\xc3\xa9");
    assert_eq!(tree.to_string(), "top 0..4\n  \"'\" 0..1\n  High \"\\xffé\" 1..4\n");
}

#[test]
fn a_million_brackets_need_little_stack() {
    const DEPTH: usize = 1_000_000;
    lr_macros::grammar! {
        grammar G;
        pub nest { "[" nest? "]" }
    }
    struct Lines(usize);
    impl std::fmt::Write for Lines {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.0 += usize::from(text.ends_with('\n'));
            Ok(())
        }
    }
    let work = || {
        let input = "[".repeat(DEPTH) + &"]".repeat(DEPTH);
        let tree = G::nest().tree(&input);
        assert!(tree.errors().is_empty());
        assert_eq!(tree.root().leaves().count(), 2 * DEPTH);
        assert_eq!(std::iter::successors(tree.node_at(DEPTH), |node| node.parent()).count(), DEPTH + 1);
        let mut lines = Lines(0);
        std::fmt::write(&mut lines, format_args!("{tree}")).unwrap();
        assert_eq!(lines.0, 3 * DEPTH);
        let open = G::nest().tree(&input[..2_000]);
        assert_eq!(open.root().leaves().filter(|leaf| leaf.kind() == NodeKind::Missing).count(), 2_000);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}
