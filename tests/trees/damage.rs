//! Trees of broken input.

use crate::{assert_same_errors, assert_sound, jumble, shape};
use lr_runtime::{ErrorKind, NodeKind, Repair};

lr_macros::grammar! {
    grammar Repaired;
    tokens {
        skip " ",
        #[enter(Comment)] skip "/*",
        #[enter(Text)] "'",
        #[missing("_")] Name = r"[a-z]",
        Number = r"[0-9]",
        mode Comment { skip r"[^*]+", skip "*", #[leave] skip "*/" }
        mode Text { Letters = r"[^'$]+", #[leave] "'" }
    }
    pub file { statement* }
    statement { target:name "=" value:expr ";", "#" Number }
    name { Name }
    expr { name, "(" expr ")", "'" Letters? "'" }
    pub number { "#" Number }
}

lr_macros::grammar! {
    grammar Resumed;
    tokens { skip " ", Name = r"[a-z]" }
    pub file { statement* }
    statement { name "=" name ";", lost:error ";", "{" statement* "}" }
    name { Name }
    pub all { name*, error name* }
}

lr_macros::grammar! {
    grammar Script;
    tokens {
        skip r"[ \n]+",
        skip r"#[^\n]*",
        #[joins] skip r"\\\n",
        soft "if",
        #[missing("_")] Name = r"[a-z]+",
        layout {
            newline Newline;
            indent Indent Dedent;
            brackets "(" ")";
        }
    }
    pub file { statement* }
    statement { expr Newline, "if" expr ":" body:block }
    block { Newline Indent statement+ Dedent }
    expr { Name, "(" expr* ")" }
}

lr_macros::grammar! {
    #[allow(deprecated)]
    grammar Forked;
    tokens { skip " ", skip Comment = "#", #[missing("_")] Name = r"[a-z]" }
    pub file { (statement ";")* }
    statement { expr, "(" sep<parameter, ","> ")" "=>" expr, "?" either, "{" error "}" }
    parameter { #[fork] Name }
    expr { #[fork] expr "+" expr, name, "(" sep1<expr, ","> ")" }
    name { Name }
    either { one, other }
    one { #[fork] Name }
    other { Name }
}

lr_macros::grammar! {
    #[recover(no_repair)]
    grammar Unrepaired;
    tokens { skip " ", Name = r"[a-z]" }
    pub file { statement* }
    statement { name "=" next_start name ";", info:error_info ";" => drop(info), "{" statement* "}" }
    name { Name }
}

#[test]
fn without_repair_only_error_goes_on() {
    assert_eq!(shape(Unrepaired::file().tree("a b; {}")), "(file (statement info:!a !b ;) (statement { }))");
    assert_eq!(shape(Unrepaired::file().tree("{} a =")), "(file !{ !} !a !=)");
}

#[test]
fn forks_give_the_reading_that_is_left() {
    for (input, ambiguous, expected) in [
        ("(a, #b) => c;", 0, "(statement ( (parameter a) , (parameter b) ) => (name c))"),
        ("(a, #b);", 0, "(expr ( (name a) , (name b) ))"),
        ("a+b+c;", 1, "(expr (name a) + (expr (name b) + (name c)))"),
        ("?a;", 1, "(statement ? (one a))"),
    ] {
        let tree = Forked::file().tree(input);
        assert_eq!(
            tree.errors().iter().map(|it| it.kind()).collect::<Vec<_>>(),
            [ErrorKind::Ambiguous].repeat(ambiguous)
        );
        assert_eq!(shape(tree), format!("(file {expected} ;)"));
    }
}

#[test]
fn repairs_show() {
    for (input, expected) in [
        ("a = b", "(file (statement target:(name a) = value:(name b) +;))"),
        ("a = ;", "(file (statement target:(name a) = value:(name +Name) ;))"),
        ("  = b;", "(file (statement target:(name +Name) = value:(name b) ;))"),
        ("a = = b;", "(file (statement target:(name a) = != value:(name b) ;))"),
        ("%% #1 é", "(file !%% (statement # 1) !é)"),
        ("#1 #", "(file (statement # 1) !#)"),
    ] {
        assert_eq!(shape(Repaired::file().tree(input)), expected);
    }
    assert_eq!(shape(Repaired::number().tree(" # ")), "(number !#)");
    assert_eq!(Repaired::file().tree("#1 2").node_at(3).unwrap().name(), "Number");
}

#[test]
fn what_error_loses_is_in_its_node() {
    for (input, expected) in [
        ("a = = b ; c = d;", "(file (statement lost:!a != != !b ;) (statement (name c) = (name d) ;))"),
        ("{ ; }", "(file (statement { (statement lost:! ;) }))"),
    ] {
        assert_eq!(shape(Resumed::file().tree(input)), expected);
    }
}

#[test]
fn to_lose_everything_again_and_again_takes_linear_time() {
    let input = "a ; ".repeat(30_000);
    let tree = Resumed::all().tree(&input);
    assert_eq!(tree.root().children().filter(|child| child.kind() == NodeKind::Damaged).count(), 60_000);
}

#[test]
fn too_deep_an_input_is_left_unread() {
    let tree = Repaired::file().max_depth(4).tree("a = (((b)));");
    assert_eq!(tree.errors().last().unwrap().kind(), ErrorKind::TooDeep);
    assert_eq!(shape(tree), "(file !a != !( !( !( !b)));)");
}

#[test]
fn layout_tokens_have_no_text() {
    let tree = Script::file().tree("if a: # why\n  b\n\nc");
    assert_eq!(tree.node_at(0).unwrap().parent().unwrap().field("body").unwrap().text(), "b");
    let expected = "(file (statement if (expr a) : body:(block Newline Indent (statement (expr b) Newline) Dedent)) \
        (statement (expr c) Newline))";
    assert_eq!(shape(tree), expected);
}

#[test]
fn random_input_gives_a_sound_tree_with_the_errors_of_recover() {
    let mut random = fastrand::Rng::with_seed(18);
    macro_rules! check {
        ($parser:expr, $words:expr) => {
            let input = jumble(&mut random, &$words, 14);
            let tree = $parser.tree(&input);
            assert_sound(&tree, &*input);
            let recovered = $parser.recover(&input);
            assert_same_errors(tree.errors(), &recovered.errors);
            for repair in tree.errors().iter().flat_map(|error| error.repairs()) {
                if let Repair::Deleted(_, span) = repair {
                    assert!((span.start..span.end).all(|at| tree.node_at(at).unwrap().kind() == NodeKind::Damaged));
                }
            }
            // Damage that starts with space is text that was never read, unless a repair says that it deleted it or it is a
            // token. Only recovery without repair may end early and leave some.
            let repairs = || tree.errors().iter().flat_map(|error| error.repairs());
            let is_unread = |leaf: lr_runtime::Node| {
                let is_deleted = repairs().any(|repair| matches!(repair, Repair::Deleted(_, span) if *span == leaf.span()));
                leaf.kind() == NodeKind::Damaged && leaf.text().starts_with([' ', '\n']) && leaf.name().is_empty() && !is_deleted
            };
            let may_end_early = stringify!($parser).starts_with("Unrepaired") && recovered.value.is_none();
            assert!(may_end_early || !tree.root().leaves().any(is_unread), "{input:?}\n{tree}");
        };
    }
    for _ in 0..200 {
        check!(Repaired::file(), ["a", "=", ";", "(", ")", "'", "/*", "*/", " ", "#", "1", "$", "é", "a=b;"]);
        check!(Resumed::file(), ["a", "=", ";", "{", "}", " ", "%", "a=b;"]);
        check!(Repaired::number(), ["#", "1", " ", "/*", "*/"]);
        check!(Forked::file(), ["a", "(", ")", ",", "=>", "+", " ", "#", "%", "?", ";", "{", "}", "(a,a", "a+a"]);
        check!(Unrepaired::file(), ["a", "=", ";", "{", "}", " ", "%", "a=b;"]);
        check!(Resumed::all(), ["a", ";", " ", "%"]);
        check!(Script::file(), ["a", "if ", ":", "(", ")", "\n", "\n  ", "\n ", " ", "#", "\\\n", "%", "if a:\n  "]);
    }
}
