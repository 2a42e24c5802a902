//! What the reader makes of each form that a file can have.

use crate::{counts, read};
use lr_core::__private::syntax::yacc;
use lr_core::__private::*;
use std::collections::BTreeSet;

/// Reads `text` with either line ending, and expects these productions, each with its precedence in brackets.
#[track_caller]
pub fn check(text: &str, expected: &str) {
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        let mut diagnostics = Vec::new();
        let read = yacc::read(&text, &mut diagnostics);
        assert_eq!(diagnostics, [], "{text}");
        let (grammar, _) = read.unwrap();
        let productions = &grammar.productions[grammar.entries..];
        let spell = |production: &Production| {
            let precedence = production.precedence.map(|index| format!(" [{}]", grammar.precedences[index].name));
            let lhs = grammar.name(Symbol::Nonterminal(production.lhs));
            format!("{lhs}: {}{}", grammar.spell(&production.rhs), precedence.unwrap_or_default()).trim().to_owned()
        };
        assert_eq!(productions.iter().map(spell).collect::<Vec<_>>().join("; "), expected, "{text}");
        let places: BTreeSet<_> = productions.iter().map(|production| production.place).collect();
        assert_eq!(places.len(), productions.len(), "{text}");
    }
}

#[test]
fn rules() {
    check("%%\na: b 'x' | %empty\nb: | 'y'", "a: b 'x'; a:; b:; b: 'y'");
    check("%%\na: 'x' ;; | 'y'; a: error | YYerror 'z'", "a: 'x'; a: 'y'; a: error; a: error 'z'");
    check("%%\na[r]: b.c-d[ l ] 'x'[op] {}[act]\nb.c-d [v] : ;", "a: b.c-d 'x'; b.c-d:");
    check("%%\na: 'x' %dprec 1 %merge <f> | 'y' %expect 1 %expect-rr 0x2 = { }", "a: 'x'; a: 'y'");
    check("%%\n%token A; a: A B; %left B; %start a; %code { } ;", "a: A B [B]");
    check("\u{feff}/* \u{fffd} */ %%\n#line 3 \"a.y\"\na: // b: {\n 'x' /* | */\n%%\n{ \" /*", "a: 'x'");
}

#[test]
fn mid_rule_actions() {
    check("%%\na: {} 'x' <int>{}[n] b {}\nb: {} {} | {}", "$@1:; $@2:; a: $@1 'x' $@2 b; $@3:; b: $@3; b:");
    check("%%\na: %?{ p } 'x' | 'y' %? { q }", "$@1:; a: $@1 'x'; a: 'y'");
    check("%left P\n%%\na: 'x' {} %prec P | 'y' {} %prec P {}", "a: 'x' [P]; $@1:; a: 'y' $@1 [P]");
}

#[test]
fn tokens() {
    check("%token <a<b<c>>> A 300 \"a\", B 0x2 <f()->g> C\n%%\ns: \"a\" A B C", "s: \"a\" \"a\" B C");
    check("%left \"+\"\n%token PLUS _(\"+\")\n%%\ns: PLUS \"+\" | \"new\"", "s: PLUS PLUS [\"+\"]; s: \"new\"");
    check(r"%% s: '\n' '\012' '\x0a' 'A' '\101' '\'' '\\' '{' ';'", r"s: '\n' '\n' '\n' 'A' 'A' '\'' '\\' '{' ';'");
    check("%define api.pure\n%token a\n%%\ns: a 'a' \"a\"", "s: a 'a' \"a\"");
    check("%nterm <t> s <u> t\n%type <t> s 'x'\n%term X\n%%\ns: t; t: X", "s: t; t: X");
}

#[test]
fn precedence() {
    check("%left A \"b\"\n%binary C\n%%\ns: A \"b\" | A 'x' | A %prec C", "s: A \"b\" [\"b\"]; s: A 'x'; s: A [C]");
    check("%no-default-prec\n%left A\n%%\ns: A | A A %prec A", "s: A; s: A A [A]");
    for (directive, conflicts) in [("%token", 1), ("%precedence", 1), ("%left", 0), ("%right", 0), ("%nonassoc", 0)] {
        let (grammar, _) = read(&format!("{directive} '+'\n%%\ne: e '+' e | 'n'"));
        assert_eq!(counts(&grammar, Algorithm::Lalr), [5, conflicts, 0], "{directive}");
    }
}

#[test]
fn the_end_of_input_is_no_extra_token() {
    for end in ["%token END 0 \"end\"\n%left END", "%left YYEOF"] {
        let (grammar, _) = read(&format!("{end}\n%%\ns: 'x'"));
        let terminals: Vec<_> = grammar.terminals.iter().map(|token| (&*token.name, token.precedence)).collect();
        assert_eq!(terminals, [("'x'", None), ("$", Some(0))]);
    }
}

#[test]
fn code() {
    let samples = [
        r#"if (a) { puts("}\"}"); } /* } */ c = '}' + '\'' + '"' + '\\' + '}}';"#,
        "// } isn't the end\n",
        "\n#error don't\n{ '}' }\n%%\n",
        r#"x = 1'000 + f('}') + 0xf'f + u8'}'; s = R"a(})" )a" u8R"(\)";"#,
        r#"fn f<'a>(x: &'a str) { 'l: loop { break 'l '}'; } } g::<'_, 'static>('\u{7d}', 'é', b'}')"#,
        "let r#type = (r\"\\\", br##\"}\"#}\"##, \"two\n}lines\");",
        "s = \"\"\"\n \" } \n\"\"\"; t = `}\"`; /* /* */",
        "$<a>$ = $[b-c] + @1; \"%}\"",
    ];
    for code in samples {
        check(&format!("%{{ {code} %}}\n%code top {{{code}}}\n%%\na: 'x' {{{code}}} | 'y'"), "a: 'x'; a: 'y'");
    }
    check("%{\nextern \"C\" {\n%}\n%%\na:", "a:");
}

#[test]
fn skipped_directives() {
    let directives = r#"%require "3.2" %union u { int a; } %destructor { free($$); } <*> <> A 'x'
        %printer { } <int>; %parse-param {int a} {int b} %name-prefix="p" %pure_parser %define api.pure
        %define api.value.type {struct { int a; }} %define parse.error verbose %initial-action { } %glr-parser"#;
    check(&format!("{directives}\n%token A\n%%\ns: A"), "s: A");
}

#[test]
fn grmtools() {
    let text = r#"%grmtools{yacckind: Grmtools}
        %parse-param p: &'a mut Vec<u8>
        %actiontype Result<&'input str, ()>
        %token ID "INT"
        %epp INT "a number"
        %avoid_insert "INT"
        %left '+'
        %%
        Expr -> Result<std::vec::Vec<&'input str>, Box<dyn Fn() -> [u8; 2]>>: Expr "+" Term { /* /* } */ } */ } | Term
        Term->(): 'INT' | "INT" 'ID' ID;"#;
    check(text, r#"Expr: Expr "+" Term ['+']; Expr: Term; Term: 'INT'; Term: 'INT' 'ID' 'ID'"#);
}

#[test]
fn start_symbols() {
    let (grammar, _) = read("%start b a\n%start c b\n%%\na: ; b: ; c: ;");
    let starts: Vec<_> = grammar.productions[..grammar.entries].iter().map(|start| grammar.spell(&start.rhs)).collect();
    assert_eq!(starts, ["b", "a", "c"]);
}

#[test]
fn settings() {
    let settings = |declarations: &str| read(&format!("{declarations}\n%%\na: %expect 7")).1;
    for (declaration, algorithm) in [
        ("", Algorithm::Lalr),
        ("%define lr.type lalr", Algorithm::Lalr),
        ("%define lr.type ielr", Algorithm::Ielr),
        ("%define lr.type {ielr}", Algorithm::Ielr),
        ("%define lr.type canonical-lr", Algorithm::Lr1),
        ("%define \"lr.type\" \"canonical LR\"", Algorithm::Lr1),
    ] {
        assert_eq!(settings(declaration).algorithm, algorithm, "{declaration}");
    }
    for (declarations, expected) in [
        ("", None),
        ("%expect 2", Some((2, 0, false))),
        ("%expect-rr 3", Some((0, 3, false))),
        ("%expect_rr 3 %expect 2", Some((2, 3, false))),
    ] {
        let found = settings(declarations).expect;
        assert_eq!(found.map(|it| (it.counts.shift_reduce, it.counts.reduce_reduce, it.per_core)), expected);
    }
}

#[test]
fn places() {
    let text = "/* é */%%\na: 'x' b { } | %empty { }\nb: ;";
    let (grammar, _) = read(text);
    let places: Vec<_> = grammar.productions[1..].iter().map(|it| &text[it.place.start..it.place.end]).collect();
    assert_eq!(places, ["'x' b", "%empty", ":"]);
}

#[test]
fn recognising_a_file() {
    assert!(["%%", "%token A\r\n%%\r\na:", " %% /* rules */\n"].into_iter().all(yacc::is_yacc));
    assert!(!["", "E -> E %% E", "%% a title\nS -> a", "%%%%%%"].into_iter().any(yacc::is_yacc));
}
