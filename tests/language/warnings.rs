//! Mistakes that still make a parser get a warning, and grammars that only look like them get none.

use lr_core::__private::syntax::rust::{Part, Written};
use lr_core::__private::{Diagnostic, Source, compile};
use proc_macro2::{TokenStream, TokenTree};
use std::fs;
use std::path::Path;

/// What the macro says of a grammar that it compiles.
fn diagnostics(body: TokenStream) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let source = Source::read(body, &mut diagnostics);
    compile(&source, &|_| 1, &mut diagnostics);
    diagnostics
}

/// The first line of each warning. The grammar may have conflicts, but no other mistake.
fn warnings(body: &str) -> Vec<String> {
    let mut found = diagnostics(format!("grammar G; {body}").parse().unwrap());
    found.retain(|it| !it.message.starts_with("ambiguous grammar") && !it.message.starts_with("more lookahead"));
    assert!(found.iter().all(|it| !it.is_error()), "{body}: {found:?}");
    found.into_iter().map(|it| it.message).collect()
}

/// Puts each case in place of the `$` of `frame`. Those in `bad` get one warning, which has `words`.
#[track_caller]
fn check(frame: &str, words: &str, bad: &[&str], good: &[&str]) {
    for case in bad {
        let found = warnings(&frame.replace('$', case));
        assert!(matches!(&found[..], [only] if only.contains(words)), "{case}: {found:?}");
    }
    for case in good {
        assert_eq!(warnings(&frame.replace('$', case)), [""; 0], "{case}");
    }
}

#[test]
fn a_skip_that_swallows_a_token() {
    let bad = [
        r#"skip r"\s+", T = "\n""#,
        r#"skip r"[ \t\r\n]+", T = "\r\n""#,
        r#"skip r"\s+", #[priority(1)] T = r"\n\s*""#,
        r#"skip r"\s+", #[priority(1)] T = r"[;\n]""#,
        r#"skip r"[ \t]+", T = "\t""#,
        r#"skip r"[\s,]+", T = ",""#,
        r#"skip r"//[^\n]*\n", T = "\n""#,
        r#"skip r"--[^\n]*", soft T = "--""#,
    ];
    let good = [
        r#"skip r"\s", T = "\n""#,
        r#"skip r"[ \t]+", skip r"//[^\n]*", skip r"\\\r?\n", skip r"/\*[^*]*\*/", T = r"\r?\n""#,
        r#"skip r"\n[ \t]+", T = "\n""#,
        r#"skip r"//[^\n]*", T = "/""#,
        r#"skip r"//[^\n]*", #[priority(1)] T = r"///([^/\n][^\n]*)?""#,
    ];
    check("tokens { $ } pub s { T }", "can swallow `T`", &bad, &good);
}

#[test]
fn a_prec_that_does_not_reach_its_operator() {
    let frame = r#"precedence { left "-"; right NEG; } pub e { e "-" e, "1", #[prec(NEG)] "!" e, $ }"#;
    let bad = [
        r#"#[prec(NEG)] un<"-"> } un<Op> { Op e"#,
        r#"#[prec(NEG)] "(" spanned<neg> } neg { "-" e"#,
        r#"#[prec(NEG)] times } times { e "*" e"#,
    ];
    let good = [r#"#[prec(NEG)] un<"-"> } #[inline] un<Op> { Op e"#, r#"#[prec(NEG)] e op e } op { "*""#];
    check(frame, "`#[prec(NEG)]` does nothing", &bad, &good);
}

#[test]
fn a_block_with_no_line_end_before_it() {
    let frame = r#"tokens { skip r"\s+", layout { newline N; indent I D; } } pub s { "a" N, $ }"#;
    let bad = [
        r#"":" I s+ D"#,
        r#""if"? ":" I s D"#,
        r#"head I s D } head { ":", head "," "#,
        r#"":" N I "b" D"#,
        r#"":" N I "b"+ D"#,
    ];
    let good = [r#"":" N I s+ D"#, r#"head I s D } head { ":" N"#, "I s D", r#"":" N I s* D"#, r#"":" N I error D"#];
    check(frame, "can never come straight after", &bad, &good);
    let sometimes = r#"tokens { skip r"\s+", layout { $ indent I D; } } pub s { "a" ";", ":" I s D }"#;
    check(sometimes, "", &[], &["", r#"soft newline ";";"#, r#"newline ";" after "a";"#]);
}

#[test]
fn a_line_end_that_layout_never_makes() {
    let frame = r#"tokens { skip r"\s+", layout { newline N; indent I D; } } pub s { $ }"#;
    let bad = [
        r#""a" N, ":" N I s D N"#,
        r#"(line N)+ } line { "a", ":" N I s D"#,
        r#""a" N, ":" N I N s D"#,
        r#""a" N N, ":" N I s D"#,
    ];
    let good = [r#""a" N+, ":" N I s D N?"#, r#"(line | N)+ } line { "a" N, ":" N I s D"#];
    check(frame, "`N` can never come straight after", &bad, &good);
    check(r#"tokens { skip r"\s+", layout { $ } } pub s { "a" ";" ";" }"#, "", &[], &[r#"newline ";";"#]);
}

#[test]
fn no_line_end_after_the_last_line() {
    let frame = r#"tokens { skip r"\s+", layout { newline N; } } pub s { $ }"#;
    let good = [r#"("a" N)*"#, r#"sep_trailing<"a", N>"#, r#"word N } pub word { "a""#];
    check(frame, "no entry point can", &[r#"sep<"a", N>"#, r#""a" N "b""#], &good);
    check(r#"tokens { skip r"\s+", layout { $ } } pub s { sep<"a", N> }"#, "", &[], &[r#"newline N before "a";"#]);
}

#[test]
fn a_pattern_below_one_that_takes_its_tokens() {
    let bad = [
        r#"A = T::Op(o), B = T::Op("(")"#,
        "A = T::Plus, B = T::Plus",
        "A = _, B = T::Plus",
        "A = T::Plus | T::Minus, B = T::Minus",
        "A = T::Op(..), B = T::Op(1, x) if x > 0",
        "A = c @ ('a'..='z' | '_'), B = 'x'",
        "A = T { kind: K::Word, .. }, B = T { text: \"if\", kind: K::Word }",
        "A = T::Op(_, K::Word(1, ..)), B = T::Op(2, K::Word(1 | 1, 3))",
        "A = T::Op(K::Word(_)), B = T::Op(K::Word(1))",
        "A = (K::Word, _), B = (K::Word, \"if\")",
    ];
    let good = [
        r#"A = T::Op("("), B = T::Op(o)"#,
        r#"A = T::Op(o) if o.len() > 1, B = T::Op("(")"#,
        "A = T::Flag(true), B = T::Flag(false)",
        "A = T::Op(PLUS), B = T::Op(MINUS)",
        "A = 0..9, B = 9",
        "A = T::Plus, B = T::Plus | T::Minus",
        "A = T::Op(1, ..), B = T::Op(.., 1)",
        "A = T![a], B = T![b]",
    ];
    check("tokens for T { $ } pub s { A B }", "`B` can never match", &bad, &good);
}

#[test]
fn a_token_that_its_mode_lacks() {
    let frame = r#"tokens { W = r"[a-z]", #[enter(In)] "<", mode In { W, "+", #[leave] ">" } } $"#;
    let bad = [
        r#"pub s { W "+" "<" "+" ">" }"#,
        r#"pub s { sum "<" sum ">" } sum { W, sum "+" W }"#,
        r#"pub s { ("<" W "+" ">")* "+" }"#,
        r#"pub s { W "<" "+" "-"? ">" }"#,
    ];
    let good = [r#"pub s { W "<" sum ">" "-" } sum { W, sum "+" W }"#, r#"pub s { (W | "<" | "+" | ">" | "-")* }"#];
    check(frame, "which does not have it", &bad, &good);
}

#[test]
fn a_literal_that_looks_like_a_pattern() {
    let bad = ["[a-z]+", r"\\s+", r"\\d", "[ \t]", "[^x]", " +", "//.*", "true|false", "[+-]", r"\\p{L}", "0x[0-9a-f]"];
    let good = ["[]", "[x]", "[ ]", ".*", "++", "||", r"\\section", r"\\", "C++", "[..]", "<![CDATA[", "]]>", r"\\n"];
    check(r#"tokens { T = "$" } pub s { T }"#, "is a literal", &bad, &good);
    check(r#"tokens { skip "$" } pub s { "a" }"#, "is a literal", &[r"\\s+", r"\\n", "\n+"], &[" ", r"\\\n"]);
    check(r#"pub s { "$" }"#, "is a literal", &["[0-9]+", r"\\w+"], &[r"\\d", "[*]", "a|b"]);
}

#[test]
fn soft_tokens_that_tie_where_both_fit() {
    let bad = [
        r#"soft A = r"[a-z]+", soft B = r"\S+" } pub s { B, A B"#,
        r#"soft A = r"<", soft B = "<" } pub s { "x" A, "x" B "y""#,
        r#"#[priority(1)] soft A = r"<", soft B = "<" } pub s { A, B "y""#,
        r#"soft A = "<", soft B = "<" } pub s { A, B "y""#,
        r#"soft A = r"a", soft B = r"[ab]" } pub s { x A, y B } x { "1" } y { "1""#,
    ];
    let good = [
        r#"#[priority(1)] soft A = r"[a-z]+", soft B = r"\S+" } pub s { B, A B"#,
        r#"soft A = r"<", #[priority(1)] soft B = "<" } pub s { A, B "y""#,
        r#"#[before(":")] soft A = r"[a-z]+", soft B = r"[a-z0-9]+" } pub s { B, A ":""#,
        r#"soft A = r"[a-z]+", soft B = r"\S+" } pub s { A B"#,
        r#"soft A = r"[a-z]+", B = r"\S+" } pub s { B, A B"#,
        r#"soft A = r"a", soft B = r"[ab]" } pub s { "1" x A, "2" x B } x { "3""#,
    ];
    check(r#"tokens { skip " ", $ }"#, "both match", &bad, &good);
}

#[test]
fn a_bare_literal_that_takes_on_a_look_ahead() {
    let bad = [r#"#[before(r"\s")] Minus = "-""#, r#"#[not_before("1")] Minus = "-""#];
    let good = [r#"#[before(r"\s")] Minus = "-", "-""#, r#"Minus = "-""#];
    check(r#"tokens { skip " ", $ } pub e { t, e Minus t } t { "1", "-" t }"#, "stands for `Minus`", &bad, &good);
    check(r#"tokens { skip " ", $ } pub e { "1" "-" "1" }"#, "", &[], &bad);
}

#[test]
fn a_token_of_layout_inside_brackets() {
    let frame = r#"tokens { skip r"\s+", layout { newline N; indent I D; brackets "(" ")"; } }
        pub s { line+ } line { "a" N, "if" block, call N } block { N I line+ D } call { $ }"#;
    let bad = [
        r#""(" "fn" N I line+ D ")""#,
        r#""(" lambda ")" } lambda { "b", "fn" block"#,
        r#""(" line* ")""#,
        r#"open "b" N ")" } open { "(""#,
    ];
    let good = [
        r#""(" call? ")""#,
        r#""(" "b" N? ")""#,
        r#""(" ")" ":" block "end""#,
        r#""(" rest } rest { "b" ")" N "c""#,
        r#""(" maybe ")" maybe } maybe { "b", "c" N"#,
    ];
    check(frame, "inside brackets", &bad, &good);
    let frame = r#"tokens { skip r"\s+", layout { $ ";"; brackets "(" ")"; } } pub s { "(" "a" ";" ")" ";" }"#;
    check(frame, "", &[], &["newline", "implied"]);
}

#[test]
fn a_literal_that_hides_two_brackets() {
    let frame = r#"tokens { skip " ", $ }"#;
    let bad = [
        r#"} pub v { "1", "[" sep<v, ","> "]", "[[" "x" "]" "]""#,
        r#"soft "[[" } pub v { "1", "[" sep<v, ","> "]", "[[" "x" "]" "]""#,
        r#"} pub v { "()", "f" "(" v? ")""#,
        r#"} pub s { t "=" "1" ">>" "1" } t { "T", "T" "<" t ">""#,
    ];
    let good = [
        r#"#[before("x")] "[[" } pub v { "1", "[" sep<v, ","> "]", "[[" "x" "]" "]""#,
        r#"soft "()" } pub v { "()", "f" "(" v? ")""#,
        r#"} pub v { "f" "()", "f" "(" v? ")""#,
        r#"soft ">>" } pub s { t "=" "1" ">>" "1" } t { "T", "T" "<" t ">""#,
        r#"} pub s { "1" ">>" "1", "1" ">" "1", "--" "1", "-" "-" "2""#,
    ];
    check(frame, "which the rules also allow", &bad, &good);
}

#[test]
fn the_warning_on_quadratic_lexing_names_the_patterns_and_an_input() {
    let beside_javascript = |more: &str| {
        let body = format!(
            r##"grammar G; #[allow(unused)] tokens {{ {} {more} }} pub s {{ "x" }}"##,
            include_str!("javascript.tokens")
        );
        diagnostics(body.parse().unwrap())
    };
    assert_eq!(beside_javascript(""), []);

    let found = beside_javascript(r#""@", Slow = r"@(@{20})*!""#);
    assert!(
        matches!(&found[..], [only] if only.message.starts_with("`Slow` can make") && only.labels.is_empty()),
        "{found:?}"
    );
    assert!(found[0].notes[0].contains(&format!("after \"{}", "@".repeat(16))), "{found:?}");

    let found = diagnostics(
        r#"grammar G; tokens { A = r"(ax?){1}((ax?){10})*b", B = r"a(a{11})*c" } pub s { "a" A B }"#.parse().unwrap(),
    );
    let named = format!("{} {:?}", found[0].message, found[0].labels);
    assert!(named.contains("quadratic") && named.contains("`A`") && named.contains("`B`"), "{found:?}");
}

#[test]
fn inline_actions_that_a_long_alternative_puts_out_of_order() {
    let frame = r#"pub s { $ } #[allow(unused)] #[inline] x { "1" => (), "2" => (), "3" => (), "4" => (), "5" => () }"#;
    let good =
        ["x x x", r#"x "a"? "b"? "c"? "d"? "e"? "f"? "g"? => ()"#, r#""a"? "b"? "c"? "d"? "e"? "f"? "g"? x => ()"#];
    check(frame, "from left to right", &["x x x x", r#"x "a"? "b"? "c"? "d"? "e"? "f"? "g"? x"#], &good);
}

#[test]
fn a_letter_whose_case_is_not_ignored() {
    check(
        r#"#[ignore_case] tokens {} pub s { "$" }"#,
        "covers only ASCII",
        &["début", "ЕСЛИ"],
        &["begin", "→", "如果"],
    );
    assert_eq!(warnings(r#"pub s { "début" }"#), [""; 0]);
}

#[test]
fn a_rule_whose_type_was_forgotten() {
    let bad = ["u8 { x:n => x + 1 }", r#"u8 { "(" n ")" }"#, r#"Vec<u8> { sep<n, ","> }"#, "(u8, u8) { N n }"];
    let good = ["usize { x:n* => x.len() }", "u8 { N n }", "Option<()> { n? }", "u8 { _x:n => 1 }"];
    check(r#"tokens { N: u8 = r"1" => 1 } n { N } pub s: $"#, "`n` has no type", &bad, &good);
}

#[test]
fn allow_silences_warnings_in_its_own_item() {
    let frames = [
        r#"tokens { $ Word = r"a" } pub s { "b" }"#,
        r#"$ tokens { Word = r"a" } pub s { "b" }"#,
        r#"pub s { "b" } $ other { "c" }"#,
    ];
    for frame in frames {
        let good = ["#[allow(unused)]", "#[allow(dead_code)]", "#[allow(deprecated)]", "#[allow(warnings)]"];
        check(frame, "never used", &["", "#[allow(unused_variables)]"], &good);
    }
    let bad = ["", "#[allow(unused)]", r#"#[allow(deprecated)] "b","#];
    check(r#"pub s { $ "[a-z]+" }"#, "is a literal", &bad, &["#[allow(deprecated)]"]);
}

/// Adds the body of each `grammar!` in `code`.
fn grammars(code: TokenStream, found: &mut Vec<TokenStream>) {
    let trees: Vec<TokenTree> = code.into_iter().collect();
    for (index, tree) in trees.iter().enumerate() {
        match (&trees[..index], tree) {
            ([.., TokenTree::Ident(name), TokenTree::Punct(_)], TokenTree::Group(body)) if name == "grammar" => {
                found.push(body.stream());
            }
            (_, TokenTree::Group(group)) => grammars(group.stream(), found),
            _ => {}
        }
    }
}

/// Doctests do not show warnings.
#[test]
fn no_grammar_in_the_manual_has_a_warning() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut found = Vec::new();
    for page in pages.chain([root.join("README.md")]).filter(|page| page.extension().is_some_and(|kind| kind == "md")) {
        for (_, language, code) in crate::markdown::fences(&fs::read_to_string(page).unwrap()) {
            if language == "rust" {
                grammars(code.parse().unwrap(), &mut found);
            }
        }
    }
    assert!(found.len() > 30, "{}", found.len());
    // A part is checked with the grammar after it.
    let mut parts = Vec::new();
    for tokens in found {
        let mut diagnostics = Vec::new();
        let mut written = Written::read(tokens.clone(), "", &parts, &mut diagnostics);
        let answers = written.ast.answers(&|_, _| false);
        if written.ast.is_part() {
            let (id, home, file, uses) = Default::default();
            parts.push(Part { id, home, file, uses, answers, tokens });
            continue;
        }
        written.configure(&answers);
        compile(&Source::new(written, &mut diagnostics), &|_| 1, &mut diagnostics);
        assert_eq!(diagnostics, [], "{tokens}");
        parts.clear();
    }
}
