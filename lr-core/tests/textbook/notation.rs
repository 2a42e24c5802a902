//! What each spelling is read as, and what is said about it.

use lr_core::Grammar;

/// Asserts the productions after number 0, and that there is a warning with each piece. No pieces means no warnings.
#[track_caller]
pub fn check(cases: &[(&str, &str, &[&str])]) {
    let mut wrong = Vec::new();
    for &(text, expected, pieces) in cases {
        let (found, said) = match Grammar::from_textbook(text) {
            Ok(grammar) => (
                grammar.productions()[1..].iter().map(ToString::to_string).collect::<Vec<_>>().join(" ¦ "),
                grammar.warnings().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"),
            ),
            Err(error) => (REFUSED.into(), error.to_string()),
        };
        if found != expected || said.is_empty() != pieces.is_empty() || !pieces.iter().all(|piece| said.contains(piece))
        {
            wrong.push(format!("{text}\n  gave {found}\n  said {said}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

pub const REFUSED: &str = "refused";
const PLAIN: &str = "S → a B ¦ B → b ¦ B → ε";

const MARKUP: &[(&str, &str, &[&str])] = &[
    ("S --> a B\nB ::= b | %empty", PLAIN, &[]),
    ("S : a B\nB = b\nB => λ", PLAIN, &[]),
    ("S\n  : a B\n  ;\nB\n  : b\n  | ''\n  ;", PLAIN, &[]),
    ("S ⟶ a B\nB → b\n  → ϵ", PLAIN, &[]),
    ("S -> a B\nB -> b |\n  epsilon", PLAIN, &[]),
    ("# Sums\n```bnf\n1. S -> a B\n// next\n(2) B -> b /* one */\n3) B ->\n```", PLAIN, &[]),
    ("> * `S -> a B`\n> * `B -> b | ε`", PLAIN, &[]),
    ("**S** &rarr; **a** B\n**B -> b | &epsilon;**", PLAIN, &[]),
    ("𝑆 → 𝑎 𝐵\n𝐵 –> “b” ∣ 𝜀", PLAIN, &[]),
    ("\u{feff}S\u{a0}->\u{a0}a\u{200b} B\r\nB -> b\r| ε", PLAIN, &[]),
    ("S $\\to$ a B\nB $\\rightarrow$ b $\\mid$ $\\varepsilon$", PLAIN, &[]),
    (
        "\\[\n\\begin{array}{rcl}\nS & \\to & a\\,B \\\\[2pt]\nB & \\to & \\texttt{b} \\\\\n& \\mid & \\epsilon\n\\end{array}\n\\]",
        PLAIN,
        &[],
    ),
    ("$\\langle S \\rangle \\to a \\langle B \\rangle$\n⟨B⟩ → b | ε", PLAIN, &[]),
    (r"S \to \{ S \} \mid \alpha \mid \text{id} − {x}", "S → { S } ¦ S → α ¦ S → id - x", &[]),
    (r"S -> { S } | \epsilon", "S → { S } ¦ S → ε", &[]),
    ("S -> A₁₂ A_{12} A<sub>12</sub>\nA_12 -> a", "S → A_12 A_12 A_12 ¦ A_12 → a", &[]),
    ("S -> a B, B -> b | ε", PLAIN, &["several rules"]),
    ("S -> a B B -> b | ε", PLAIN, &["several rules"]),
    ("(1) S -> a B   (2) B -> b   (3) B -> ε", PLAIN, &["several rules"]),
    ("S -> a B;\nB -> b | ε;", PLAIN, &["line 1: `;` at the end of a rule is passed over"]),
    ("S -> a B\nB -> b | ε.", PLAIN, &["line 2: `.`"]),
    ("S -> a B   (1)\nB -> b | ε // the rest", PLAIN, &["number in parentheses", "starts a comment"]),
    ("Grammar:\nS -> a B\nB -> b | ε", PLAIN, &["`Grammar:` is passed over"]),
    ("G = (N, T, P, S)\nP: S -> a B\nB -> b | ε", PLAIN, &["title", "label"]),
    ("S -> a\n     B\nB -> b | ε", PLAIN, &["continues"]),
];

const SYMBOLS: &[(&str, &str, &[&str])] = &[
    ("E->TE′\nE'->+TE'|ε\nT->(E)|id", "E → T E' ¦ E' → + T E' ¦ E' → ε ¦ T → ( E ) ¦ T → id", &["`+`, `(`, `)`, `id`"]),
    ("S -> a_1A_1b\nA_1 -> num", "S → a_1 A_1 b ¦ A_1 → num", &["several symbols"]),
    ("%token if\nS -> ifS | S'+'x | x", "S → if S ¦ S → S + x ¦ S → x", &["several symbols"]),
    ("S -> 0 S 1 | 01", "S → 0 S 1 ¦ S → 0 1", &["`01` is read as several"]),
    ("S -> ab", "S → ab", &["`ab`"]),
    ("S -> IF S ELSE S | x", "S → IF S ELSE S ¦ S → x", &["`ELSE` is not split", "`IF`, `ELSE` have no rules"]),
    ("expr -> if (expr) expr-expr | expression", "expr → if ( expr ) expr - expr ¦ expr → expression", &["several"]),
    ("S -> a -- base", "S → a -- base", &["`--` is read as a terminal"]),
    ("S -> a S | ∊", "S → a S ¦ S → ε", &["empty string"]),
    ("S -> a X", "S → a X", &["`X` has no rule"]),
    ("<a b> ::= <c> \"else if\" <d>\n<c> ::= c", "<a b> → <c> 'else if' <d> ¦ <c> → c", &["`<d>` has no rule"]),
    ("S -> a | e", "S → a ¦ S → ε", &["`e` is read as the empty"]),
    ("S -> e S | e", "S → e S ¦ S → e", &["`e` is read as a terminal"]),
    ("E -> λ x . E | x", "E → λ x . E ¦ E → x", &[]),
    ("E -> E || E | E '|' E | 'E'", "E → E || E ¦ E → E | E ¦ E → 'E'", &["`||`"]),
    ("E -> E ? E : E | E // E | x = y", "E → E ? E : E ¦ E → E // E ¦ E → x = y", &["`//` is read as a terminal"]),
    ("S -> a ; | b ;", "S → a ; ¦ S → b ;", &[]),
    (r#"S -> </script> " \ '|' & _ % $x"#, r#"S → </script> " \ | & _ % $x"#, &[]),
    (r#"S -> '"' "'" '\'' '\\' '\' "->""#, r#"S → " ' ' \ \ ->"#, &[]),
    ("S' -> S\nS -> a", "S → a", &[]),
    ("S -> E $\nE -> a", "E → a", &["end of input"]),
    ("S -> $ S | a", "S → '$' S ¦ S → a", &["`$` is read as a terminal"]),
    ("S -> ( a | b ) c", "S → ( a ¦ S → b ) c", &["ends the alternative"]),
    ("S -> a | B\nB -> b B\nC -> c", "S → a", &["`B` can never finish", "line 3: `C` cannot be reached"]),
];

const MISTAKES: &[(&str, &str, &[&str])] = &[
    ("", REFUSED, &["no rule"]),
    ("S -> a B\nB b", REFUSED, &["line 2: this line has no arrow"]),
    ("S ->\n  a\n  b", REFUSED, &["line 3: this line has no arrow"]),
    ("S > a B\nB -> b", REFUSED, &["line 1: this line has no arrow"]),
    ("P = { S -> a }", REFUSED, &["second arrow"]),
    ("a S -> b", REFUSED, &["one nonterminal before its arrow"]),
    ("| a\nS -> b", REFUSED, &["belongs to no rule"]),
    ("T -> T -> T | x", REFUSED, &["second arrow"]),
    ("S -> \"a b", REFUSED, &["not closed"]),
    ("S -> a /* b\nS -> c", REFUSED, &["comment is not closed"]),
    (r"S \to \frob", REFUSED, &["`\\frob`"]),
    ("S â†’ a", REFUSED, &["another encoding"]),
    ("D -> 0 | ... | 9", REFUSED, &["ellipsis"]),
    ("S -> a %prec X", REFUSED, &["`X` has no precedence"]),
    ("%left a\n%right a\nS -> a", REFUSED, &["line 2", "twice"]),
    ("%token S\nS -> a", REFUSED, &["has a rule"]),
    ("%start T\nS -> a", REFUSED, &["`T` has no rules"]),
    ("%lfet a\nS -> a", REFUSED, &["`%lfet`"]),
];

#[test]
fn markup_is_undone() {
    check(MARKUP);
}

#[test]
fn symbols_are_told_apart() {
    check(SYMBOLS);
}

#[test]
fn mistakes_are_refused() {
    check(MISTAKES);
}

#[test]
fn spliced_texts_are_read_or_refused_at_a_real_place() {
    let texts: Vec<Vec<char>> =
        [MARKUP, SYMBOLS, MISTAKES].concat().iter().map(|case| case.0.chars().collect()).collect();
    let table = Grammar::from_textbook("S -> a S | b").unwrap().table(lr_core::Algorithm::Slr).unwrap();
    let mut seed: u64 = 1;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (seed >> 33) as usize % bound
    };
    for _ in 0..3000 {
        let mut text = String::new();
        for piece in 0..1 + below(4) {
            let source = &texts[below(texts.len())];
            let start = if piece == 0 && below(4) > 0 { 0 } else { below(source.len() + 1) };
            text.extend(source[start..].iter().take(below(30)));
        }
        for error in [Grammar::from_textbook(&text).err(), table.trace(&text).err()].into_iter().flatten() {
            assert!(error.span().is_some_and(|span| text.get(span).is_some()), "{text:?}: {error}");
        }
    }
}

#[test]
fn an_empty_token_name_splits_nothing() {
    let grammar = Grammar::from_textbook("%token \"\" b\nS -> aSb | ab").unwrap();
    assert!(grammar.terminals().take(2).eq(["a", "b"]));
}
