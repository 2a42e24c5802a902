//! `lr import`: what it writes. [`crate::imported`] compiles and runs it.

use crate::{check, lr};

/// Names that `grammar!` or Rust does not allow, and names that clash once they are changed.
pub const NAMES: &str = r#"
%token tokens left SELF a.b a_b A_B skip UNUSED ARROW "->" PLUS "+"
%left left
%%
Top: pub | precedence | self | mut_ | fn | grammar | Top left Top | error ';';
pub: tokens { } SELF a.b a_b A_B;
precedence: skip '\n' '\'' '\\' '"' '\033' '`' '1';
self: '+' "+" ARROW;
mut: %empty;
mut_: mut '-' sep;
fn: a-b;
a-b: 'a' 'A';
grammar: 'g';
sep: 's';
"#;

/// The second `x` loses to `y`, which loses to the first.
pub const SCATTERED: &str = "%%\ns: x 'e' | y 'e';\nx: 'a';\ny: 'a' | 'b';\nx: 'b';";

/// Imports `text`, and asserts what both streams hold, and that `lr check` has nothing against the result.
#[track_caller]
fn import(name: &str, text: &str, stdout: &[&str], stderr: &[&str]) -> String {
    let rust = check(&["import", name], text, 0, stdout, stderr).stdout;
    check(&["check", "g.rs", "--no-explain"], &rust, 0, &["conflicts"], &[]);
    rust
}

#[test]
fn the_manual_shows_what_is_printed() {
    let blocks = crate::markdown::fences(include_str!("../../../docs/cli.md"));
    let block = |wanted: &str| &blocks.iter().find(|(_, language, _)| language == wanted).unwrap().2;
    let printed = import("calc.y", block("yacc"), &["grammar!"], &[]);
    assert!(blocks.iter().any(|(_, _, code)| *code == printed), "the manual lacks this block:\n{printed}");
    let session = format!("$ lr check calc.y\n{}", lr(&["check", "calc.y"], block("yacc")).stdout);
    assert_eq!(&session, block("console"));
}

#[test]
fn names_are_changed_only_where_they_must_be() {
    let pieces = [
        "tokens_ mid_rule_1 SELF a_b_2 a_b A_B,",
        r#"skip_ "\n" "'" "\\" "\"" "\u{1b}" "`" "1","#,
        "mut_2 \"-\" sep,",
        "error \";\",",
        "left left_;",
        "fn { a_b_3 }",
        "Unused,",
        "pub grammar TokenParser;",
    ];
    import("token.y", NAMES, &pieces, &[]);
    // U+24B6 is alphabetic, but no name in Rust may hold it.
    import("g.bnf", "S -> \u{24b6} a\n\u{24b6} -> b\n", &["pub S"], &[]);
}

#[test]
fn the_algorithm_is_named_only_where_it_matters() {
    let not_lalr = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e';\nx: 'c';\ny: 'c';\n";
    let pieces = ["#[algorithm(lalr)]", "#[conflicts(shift_reduce = 0, reduce_reduce = 2)]"];
    import("g.y", not_lalr, &pieces, &["does not expect its 0 shift/reduce and 2 reduce/reduce"]);
    assert!(!import("g.y", &format!("%define lr.type ielr\n{not_lalr}"), &["pub s"], &[]).contains("#[algorithm"));
    import("g.y", "%expect 1\n%%\ne: e e | 'a';", &["#[conflicts(shift_reduce = 1, reduce_reduce = 0)]"], &[]);
}

#[test]
fn conflicts_keep_their_winners() {
    let moved = import("g.y", "%%\ns: x | y;\nx: 'b';\ny: 'a';\nx: 'a';", &["reduce_reduce = 1"], &["note"]);
    assert!(moved.find("y {") < moved.find("x {"), "{moved}");
    import("g.y", SCATTERED, &["#[prefer(reduce, \"e\")] \"a\""], &["note"]);
    let unranked = "%token NONE\n%left '+' '-'\n%%\ne: e '+' e | '-' e %prec NONE | e '-' e | 'a';";
    import("g.y", unranked, &["#[prefer(shift, \"+\")] #[prefer(shift, \"-\")] \"-\" e"], &["note"]);
}

#[test]
fn a_prec_that_does_nothing_is_left_out() {
    let text = "%left '+'\n%left NEG\n%%\ne: e '+' e | '-' e %prec NEG | '!' n %prec NEG | n;\nn: 'a';";
    let rust = import("g.y", text, &["#[prec(NEG)] \"-\" e", "\"!\" n"], &[]);
    assert_eq!(rust.matches("#[prec").count(), 1, "{rust}");
}

#[test]
fn a_rust_grammar_is_written_as_plain_rules() {
    let text = r#"grammar! { grammar G; pub s { #[prefer(shift)] "if" s ("else" s)?, "(" sep1<s, ","> ")", "x"+ } }"#;
    import(
        "g.rs",
        text,
        &["#[prefer(shift)] \"if\" s,", "  \"if\" s \"else\" s,", "x_plus \"x\",", "sep1_s \",\" s,"],
        &[],
    );
}

#[test]
fn limits_are_named() {
    check(&["import", "g.y"], format!("%%\ns:{};", " 'a'".repeat(501)), 2, &[], &["501 symbols", "limit of 500"]);
    import("g.y", &format!("%%\ns:{};", " 'a'".repeat(500)), &["pub s"], &[]);
    let tokens: Vec<String> = (0..700).map(|number| format!("T{number}")).collect();
    import("g.y", &format!("%token {}\n%%\ns: {};", tokens.join(" "), tokens.join("|")), &["T699"], &["`alloc`"]);
    check(&["import", "g.y"], "%start s\n%%\na: a | 'a';\ns: a;", 2, &[], &["for ever"]);
    let ranked_end = "%token END 0\n%left END\n%%\ns: 'a' | s %prec END;";
    check(&["import", "g.y"], ranked_end, 2, &[], &["g.y:4:"]);
}

#[test]
fn a_precedence_goes_to_the_spelling_that_the_rules_use() {
    let text = "%token NUM\n%left \"+\"\n%%\nsum: sum '+' sum | NUM ;";
    check(&["import", "g.y"], text, 0, &["left \"+\";", "sum \"+\" sum"], &["is read as `'+'`"]);
}
