//! Text that may mean another grammar than the one read never passes in silence.

use crate::notation::{REFUSED, check};
use lr_core::Grammar;

/// Asserts whether what is said about each text has `piece`.
#[track_caller]
fn says(piece: &str, expected: bool, texts: impl IntoIterator<Item = impl AsRef<str>>) {
    let said = |text: &str| match Grammar::from_textbook(text) {
        Ok(grammar) => grammar.warnings().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"),
        Err(error) => error.to_string(),
    };
    let results = texts.into_iter().map(|text| (said(text.as_ref()), text.as_ref().to_owned()));
    let wrong: Vec<_> = results.filter(|(said, _)| said.contains(piece) != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_rule_may_share_its_line_with_a_fence() {
    for text in [
        "```S -> A b\nA -> a\n```",
        "```\nS -> A b\nA -> a```",
        "````bnf\nS -> A b\nA -> a ````",
        "~~~S -> A b\nA -> a~~~",
        "```S -> A b```\n```A -> a```",
        "```text\nS -> A b\n```A -> a",
        "> ```\n> S -> A b\n> A -> a\n> ```",
        "\"\"\"S -> A b\nA -> a\"\"\"",
    ] {
        check(&[(text, "S → A b ¦ A → a", &[])]);
    }
}

#[test]
fn signs_for_a_bar() {
    let spaced = ["/", "\\", "!", "or", ",", "+"].map(|sign| format!("S -> X p {sign} q X\nX -> ε"));
    says("write `|`", true, spaced);
    says("write `|`", true, ["S->aS/b/c\nS->d", "S -> A b\nA -> a/b", "S -> A | b\nA -> a / c"]);
    says("write `|`", false, ["T -> T / F | F\nF -> a", "S -> a '/' b", "%left /\nS -> a / b", "E -> E + a\nE -> a"]);
}

#[test]
fn signs_for_the_empty_string() {
    let signs = "# @ ^ & ~ _ - ! ∅ Ø ϕ Φ null NULL nil None EPS (empty) \\e <> [] {}".split(' ');
    says(
        "`ε` for the empty",
        true,
        signs.flat_map(|it| [format!("S -> A b\nA -> a | {it}"), format!("S -> b A\nA -> {it}")]),
    );
    says("`ε` for the empty", true, ["sign -> + | - | #", "S->aS|#"]);
    says("`ε` for the empty", false, ["sign -> + | -", "S -> a | '#'", "%token null\nS -> a | null", "S -> a # b"]);
}

#[test]
fn signs_for_a_range() {
    let bodies = [
        "0 | 1 | .. | 9",
        "0 | .... | 9",
        "0 | ⋯ | 9",
        "0 | . . . | 9",
        "0 | 1 | ... 9",
        "0..9",
        "'a' .. 'z'",
        "\"a\"…\"z\"",
        "a-z",
        "0 – 9",
        "'0'-'9'",
        "[a-zA-Z]",
        "0 to 9",
        "a | b | etc",
    ];
    says("range", true, bodies.map(|body| format!("digit -> {body}")));
    says("range", false, ["S -> a '..' b", "E -> E - T | T\nT -> a", "S -> e-mail x", "S -> a . b"]);
}

#[test]
fn ebnf() {
    let bodies = [
        "item { \",\" item }",
        "item { item }",
        "{ item }",
        "{item}",
        "item [ list ]",
        "item [else]",
        "item*",
        "item+ end",
        "item ?",
        "id* item",
        "( item , )* item",
        "\"a\"+ item",
        "item, \"+\", item",
        "item ( \"+\" item )",
        "( item | b ) c",
        "item (* one *)",
        "item⁺",
        "a | item [ , item ]",
    ];
    says("EBNF", true, bodies.map(|body| format!("list = {body}\nitem = id")));
    says(
        "EBNF",
        true,
        ["sum = term, [ \"+\", sum ];\nterm = num;", "b -> \"{\" i \"}\"\ni -> x { x }", "S->aB*\nB->b"],
    );
    let plain = [
        "F -> [ F ] | - F | id",
        "S -> [ S ] S | ε",
        "S->SS+|SS*|a",
        "R -> R * | a",
        "E->E+E|E*E|(E)|a",
        "L -> L, a | a",
        "S -> '{' S '}' S | a",
        "%token [ ]\nS -> a [ b ]",
        "T -> T [ ] | int",
        "op -> + | *",
        "S -> S A | S B | a\nA -> S +\nB -> S -",
    ];
    says("EBNF", false, plain);
}

#[test]
fn leftovers_of_other_formats() {
    says("is a comment", true, ["#1 S -> A b\nA -> a"]);
    says("EBNF", true, ["s = a, a;\na = \"x\";"]);
    says("HTML", true, ["S -> a<br>\nS -> b</pre>"]);
    check(&[("grammar;\npub Sum: i32 = {\n<a:Sum> \"+\" <b:Num> => a + b,\n};", REFUSED, &["LALRPOP"])]);
    check(&[("class Calc\nrule\nsum: sum \"+\" NUM | NUM\nend", REFUSED, &["Racc"])]);
}

#[test]
fn other_notations_are_refused_by_name() {
    let pest = [
        "field = { ASCII_DIGIT+ }\nrecord = { field ~ (\",\" ~ field)* }\n",
        "// Sums\nWHITESPACE = _{ \" \" }\nsum =\n{\n    num\n  | \"x\"\n}\nnum = @{ '0'..'9' } // digits\n",
        "a = { \"a\" }",
    ];
    says("a file for pest", true, pest);
    let abnf = [
        "sum = num *( \"+\" num )\nnum = 1*DIGIT\n",
        "; Bits\nbit-string = bit / bit bit-string ; a | b\nbit = \"0\" / \"1\"\n",
        "letter = %x41-5A\n",
        "word = ALPHA\nword =/ word DIGIT\n",
    ];
    says("a file for an ABNF parser", true, abnf);
    says("ANTLR", true, ["grammar Sum;\nsum : sum '+' NUM | NUM ;\nNUM : [0-9]+ ;\n", "grammar S; // one\ns : 'a' ;"]);
    let tree_sitter = [
        "module.exports = grammar({\n  name: 'sum',\n  rules: {\n    sum: $ => seq('a', 'b'),\n  }\n});\n",
        "export default grammar({\n  name: \"sum\",\n});",
        "{\n  \"rules\": {\n    \"s\": {\n      \"type\": \"SYMBOL\",\n      \"name\": \"t\"\n    }\n  }\n}",
    ];
    says("tree-sitter", true, tree_sitter);
    says("a PEG parser", true, ["Sum <- Num ('+' Num)*\nNum <- [0-9]+"]);
    says("nearley", true, ["sum -> int {% id %}"]);
    let textbook = [
        "S = { S } S | ε",
        "S = { S } | { }",
        "E = E / T\nE = T\nT = \"x\"",
        "E = E \"/\" T\nT = \"x\" // one",
        "P = A * B\nA = \"x\"\nB = \"y\"",
        "E = E '/' DIGIT",
        "V = { 'a' }\nS -> a",
        "grammar One;\nS -> a",
    ];
    says("looks like a file", false, textbook);
}
