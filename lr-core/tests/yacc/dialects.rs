//! Files for other tools than Bison are read as those tools read them, or refused with the tool's name.

use crate::{counts, forms, mistakes, read};
use lr_core::__private::syntax::yacc;
use lr_core::__private::*;

#[test]
fn c_has_digraphs_and_spliced_lines() {
    for code in [
        "if (x) <% f(); }",
        "if (x) { f(); %>",
        "a <<% b;",
        "// C:\\dir\\\n } 'z' {\n",
        "// \\ \n }\n",
        "/\\\n* } *\\\n/",
    ] {
        forms::check(&format!("%%\na: 'x' {{ {code} }} | 'y'"), "a: 'x'; a: 'y'");
    }
    forms::check("%%\na: 'x' // \\\n | 'y'", "a: 'x'; a: 'y'");
}

#[test]
fn go_and_rust_do_not_splice_lines() {
    forms::check("%{\npackage p\n%}\n%%\na: 'x' { // C:\\\n } | 'y' {\n}", "a: 'x'; a: 'y'");
    forms::check("%%\na -> (): 'x' { // C:\\\n } | 'y' {\n};", "a: 'x'; a: 'y'");
}

#[test]
fn berkeley_yacc() {
    forms::check("%TOKEN N\n%Left '+' P\n%START s\n%%\ns: s '+' s %PREC P | N", "s: s '+' s [P]; s: N");
    forms::check("%0 N$1\n%< '+'\n%> '-'\n%2 '<'\n%%\ns: s '+' s %= '-' | N$1", "s: s '+' s ['-']; s: N$1");
}

#[test]
fn a_precedence_reaches_the_spelling_that_the_rules_use() {
    for (declared, used) in [("\"+\"", "'+'"), ("'+'", "\"+\""), ("\"<=\"", "'<='"), ("PLUS", "\"PLUS\"")] {
        let text = format!("%token N\n%left {declared}\n%%\ns: s {used} s | N;");
        assert_eq!(counts(&read(&text).0, Algorithm::Lalr), [5, 0, 0], "{text}");
        mistakes::check(&text, &[&format!("W «{declared}» `{declared}` is read as `{used}`, which the rules use")]);
        assert_eq!(counts(&read(&format!("%define api.pure\n{text}")).0, Algorithm::Lalr), [5, 1, 0], "{text}");
    }
    let mut diagnostics = Vec::new();
    let (grammar, _) = yacc::read("%%\ns: '+' | \"+\"", &mut diagnostics).unwrap();
    assert_eq!(grammar.terminals.len(), 3);
    assert_eq!(diagnostics[0].message, "`'+'` and `\"+\"` are two tokens, as in Bison");
}

#[test]
fn goyacc() {
    let rest = "%union { n int }\n%token größe 数\n%error größe 数 : \"two: in a row\"\n%%\nплюс: größe\u{a0}数 ;";
    forms::check(&format!("%{{\npackage p\n%}}\n{rest}"), "плюс: größe 数");
}

#[test]
fn grmtools() {
    for (text, expected) in [
        (r"%% T -> (): '\' 'ID' '.' T {} | ''' {};", r"T: '\' 'ID' '.' T; T: '''"),
        ("%left \"\\\"\n%%\nT -> (): T '\\' T {} | {};", r#"T: T '\' T ["\"]; T:"#),
        (r"%% T: '\' 'x' | 'x';", r"T: '\' 'x'; T: 'x'"),
        ("%%\nline -> (): error {};\nerror -> (): 'ERR' {};", "line: error; error: 'ERR'"),
        ("%left 'A'\n%%\nA -> (): 'A' {};", "A: 'A' ['A']"),
        ("%expect-unused Stray \"S\"\n%%\nT -> (): 'A' {};\nStray -> (): \"S\" {};", "T: 'A'"),
        ("%parse-param _ctx: &Context\n%%\nT: 'A';", "T: 'A'"),
        ("%parse-param (a, b): (u8, &'a str)\n%epp A \"a \\\" b\"\n%%\nT: 'A';", "T: 'A'"),
        ("%token PLUS\n%left PLUS\n%%\nS: S 'PLUS' S | 'INT' \"INT\";", "S: S 'PLUS' S [PLUS]; S: 'INT' 'INT'"),
    ] {
        forms::check(text, expected);
        assert_eq!(read(text).1.algorithm, Algorithm::Ielr, "{text}");
    }
    assert!(!read("%token error\n%%\nT -> (): error {};").0.terminals[0].is_error);
    assert_eq!(read("%{ %}\n%%\ns: 'if';").1.algorithm, Algorithm::Lalr);
}

#[test]
fn ocamlyacc_has_a_bar_before_the_first_alternative() {
    let text =
        "%token A B\n%start top\n%type <int> top\n%%\n(* (* two *) *)\ntop:\n | A { 1 }\n | B b { `X }\n;\nb: | { 2 }";
    mistakes::check(text, &["W «|» this file is for ocamlyacc or Menhir, so a `|` after `:` is passed over"]);
    assert_eq!(read(text).0.productions.len(), 1 + 3);
    forms::check("%token A\n%start s\n%type <n> s\n%%\ns: | s A { $$ = 1 }", "s:; s: s A");
    forms::check("%token <n> A\n%start s\n%%\ns: | s A { f($2); }", "s:; s: s A");
}

#[test]
fn other_tools_are_named_in_one_error() {
    for (tool, text) in [
        ("Racc", "class Calc\nrule\n  sum: sum \"+\" NUM | NUM\nend\n"),
        ("Lemon", "sum ::= sum PLUS NUM.\nsum ::= NUM.\n"),
        ("Lemon", "%token_type {int}\n%left PLUS.\nsum(A) ::= NUM(B). { A = B; }\n"),
        ("Jison", "%lex\n%%\n[0-9]+ return \"NUM\";\n/lex\n%%\ntop: NUM ;\n"),
        ("Jison", "%token N\n%%\ne: e '+' t -> $1 + $3\n | t ;\nt: N ;"),
        ("Jison", "%%\ne: 'NUM' -> Number(yytext)\n | e '+' -> $1 ? a : b\n;"),
        ("Jison", "%%\nlist: NUM { $$ = [$1]; } | list NUM { $1.push($2); } ;"),
        ("Jison", "%%\ne: e 'PLUS' NAME { $$ = yy.add($1, $3); } | 'NUM' ;"),
        ("Jison", "%token N\n%%\ne:\n  N -> yytext\n;\nt: N;"),
        ("Jison", "%token N\n%%\ne: N |\n  t -> yytext\n;\nt: N;"),
        (
            "Happy",
            "{\nmodule Main where\n}\n%name calc\n%tokentype { Token }\n%token int { Int $$ }\n%%\nE : int { $1 }",
        ),
        ("Menhir", "%token <int> N\n%start <int> top\n%%\ntop: n = N+ { List.length n }"),
        ("Lex", "%option noyywrap\n%%\n[0-9]+ { return NUM; }\n"),
        ("ANTLR", "grammar Calc;\nsum: NUM ('+' NUM)*;\n"),
    ] {
        let mut diagnostics = Vec::new();
        assert!(yacc::read(text, &mut diagnostics).is_none());
        assert!(matches!(&diagnostics[..], [only] if only.message.contains(tool)), "{text}\n{diagnostics:#?}");
    }
    forms::check("%token N\n%%\ne: N { $$ = [$1]; } ;", "e: N");
    let mistake = "%{\nclass A;\n%}\n%%\nrule\n: 'x' @ ; // a ::= b.";
    mistakes::check(mistake, &["E «@» expected a symbol, an action, `|` or `;`, but found `@`"]);
}

/// Files that Bison accepts, each with something of another tool's.
pub const LIKE_OTHERS: [(&str, &str); 9] = [
    (
        "%{\ntypedef union { int n; } YYSTYPE;\n#define DONE return 0;\n%}\n%token <n> X\n%start s\n%%\ns: | s X { DONE } ;",
        "s:; s: s X",
    ),
    ("%token <n> X\n%type <n> s\n%start s\n%%\ns: | s X { DONE(*p) } ;", "s:; s: s X"),
    ("%token <int> X\n%start s\n%%\ns: | s X { DONE } ;", "s:; s: s X"),
    ("%token X\n%type <unit> s\n%start s\n%%\ns: | s X { f(*p); } ;", "s:; s: s X"),
    (
        "%{\n#include \"a.h\"\n/*\nopen it\n*/\n%}\n%token X\n%type <string> s\n%start s\n%%\ns: | s X { F } ;",
        "s:; s: s X",
    ),
    ("%{\n#include \"a.h\"\n/*\npackage p\n*/\n%}\n%%\ns: 'x' { // \\\n } | 'y' {\n};", "s: 'x'"),
    ("%%\ns: 'x' { `X } | 'y' { `Y } ;", "s: 'x'; s: 'y'"),
    ("%%\ns: 'x' { f('a}'); } | 'y' ;", "s: 'x'; s: 'y'"),
    ("%%\ns: 'x' { f(r\"\\\"\"); } | 'y' { g(r\"\\\"\"); } ;", "s: 'x'; s: 'y'"),
];

#[test]
fn what_bison_accepts_is_read_as_bison_reads_it() {
    for (text, expected) in LIKE_OTHERS {
        forms::check(text, expected);
    }
}

#[test]
fn a_backquote_of_ocaml_starts_no_string() {
    let warning = "W «|» this file is for ocamlyacc or Menhir, so a `|` after `:` is passed over";
    for (first, second) in [("`X", "`Y"), ("`X", "1"), ("`X x'", "`Y"), ("(* don't *) `X", "f x'")] {
        let text = format!("%token A B\n%start s\n%type <t> s\n%%\ns:\n | A {{ {first} }}\n | B {{ {second} }}\n");
        mistakes::check(&text, &[warning]);
        assert_eq!(read(&text).0.productions.len(), 1 + 2, "{text}");
    }
}

#[test]
fn a_directive_of_another_tool_names_it() {
    for (tool, directive) in [("Menhir", "%inline"), ("Jison", "%options")] {
        let mut diagnostics = Vec::new();
        assert!(yacc::read(&format!("%%\ns: t;\n{directive} t: 'x';"), &mut diagnostics).is_some());
        assert!(matches!(&diagnostics[..], [only] if only.notes[0].contains(tool)), "{diagnostics:#?}");
    }
}
