//! Grammars that are wrong or too large get diagnostics, whatever the stack of the thread that asks.

use lr_core::Language;

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), middle, &close.repeat(depth)].concat()
}

#[test]
fn each_limit_is_named() {
    let grammar = |items: String| format!("grammar G; {items}");
    let doubling = |mark: &str, last: &str| {
        each(40, |n| format!("{mark} r{n} {{ r{0} r{0} }}", n + 1))
            + &format!("{mark} r40 {{ {last} }} pub s {{ r0 \"a\" }}")
    };
    let parts =
        |count, uses: &dyn Fn(usize) -> String| each(count, |n| format!("grammar! {{ part P{n}; {} }}", uses(n)));
    let cases = [
        (String::new(), "empty"),
        (" ".repeat(17 << 20), "limit of 16 MiB"),
        ("(".repeat(100_000), "not Rust"),
        (nested("(", "", ")", 100_000), "limit of 256"),
        (grammar(format!("pub s {{ \"a\" => {} }}", nested("[", "", "]", 300))), "limit of 256"),
        (grammar(format!("pub s {{ {} }}", nested("(", "\"a\"", ")", 200))), "32"),
        (grammar(format!("pub s {{ {} }}", nested("x<", "\"a\"", ">", 20_000))), "32"),
        (grammar(format!("tokens {{ A = r\"{}\" }} pub s {{ A }}", nested("(", "a", ")", 5000))), "250"),
        (grammar("tokens { A = r\"((a{1000}){1000}){1000}\" } pub s { A }".into()), "limit"),
        (grammar("pub s { x<s> } x<T> { T, \"a\" x<(T T)> }".into()), "limit"),
        (grammar(doubling("#[inline]", "\"b\"")), "limit"),
        (grammar(doubling("", "=> ()")), "limit"),
        (format!("#[fork] {}", grammar("pub s { s, \"a\" }".into())), "itself"),
        (grammar(format!("pub s {{ {} }}", each(400, |n| format!("u{n} ")))), "`u0`"),
        (parts(100, &|n| format!("use P{};", n + 1)) + "grammar! { grammar G; use P0; }", "limit of 64 parts"),
        (
            parts(257, &|_| String::new())
                + &format!("grammar! {{ grammar G; {} }}", each(257, |n| format!("use P{n};"))),
            "limit of 256 parts",
        ),
    ];
    let check = || {
        for (source, cause) in &cases {
            let found = Language::new(source).unwrap_err();
            assert!(
                found.len() <= 100 && found.to_string().contains(cause),
                "{source:.100}: {:.500}",
                found.to_string()
            );
        }
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(64 << 10).spawn_scoped(scope, check).unwrap().join()
    })
    .unwrap();
}

/// What loads must also parse, and sample what it accepts.
#[test]
fn a_damaged_grammar_loads_or_is_refused_at_a_place() {
    let source = r##"grammar G ; flag F ;
        tokens { skip r"\s+" , #[until("*/")] skip "/*" , N = r"[a-z]+" , soft "if" , #[enter(M)] O = r"<(?<t>\w)" ,
            mode M { #[leave] C = r"\k<t>>" , T = r"[0-9]" } layout { newline L ; indent I D ; brackets "(" ")" ; } }
        precedence { left "+" ; }
        pub s { ( t L ) * }
        t { e<+F> , "if" e ":" L I s D , error }
        e { a , e "+" e , #[when(F)] N no_space "(" sep<e,","> ")" }
        #[inline] a { N , O T * C }"##;
    assert!(Language::new(source).is_ok());
    let (mut rng, mut loaded) = (fastrand::Rng::with_seed(33), 0);
    let words: Vec<&str> = source.split(' ').filter(|word| !word.is_empty()).collect();
    for _ in 0..if super::is_thorough() { 1500 } else { 100 } {
        let (mut changed, at) = (words.clone(), rng.usize(..words.len()));
        changed.splice(at..at + rng.usize(..2), rng.choice(&words).copied().filter(|_| rng.u8(..4) > 0));
        let text = changed.join(" ");
        match Language::new(&text) {
            Ok(language) => {
                let sampler = language.sampler();
                let cover = if loaded % 8 == 0 { sampler.cover(0) } else { vec![] };
                for sample in cover.into_iter().chain(sampler.sample(0)) {
                    assert!(language.tree(&sample).errors().is_empty(), "{sample:?}\n{text}");
                }
                loaded += 1;
            }
            Err(found) => {
                let is_placed = |it: &lr_core::Diagnostic| (1..=text.lines().count()).contains(&it.line());
                assert!(found.iter().any(|it| it.is_error()) && found.iter().all(is_placed), "{found}\n{text}");
            }
        }
    }
    assert!(loaded > 10, "{loaded}");
}
