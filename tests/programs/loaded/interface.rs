//! What `Language`, `Loader` and `Sampler` promise.

use lr_core::{Diagnostics, Language, Loader, Sampler};
use lr_runtime::ErrorKind;
use std::collections::BTreeSet;

const LIST: &str = r#"grammar List;
    tokens { skip r"\s+", skip Comment = r"//[^\n]*", Word = r"\w+" }
    pub list { "[" items:sep<item, ","> "]" }
    pub item { Word, list }"#;

fn is_valid(language: &Language, text: &str) -> bool {
    language.tree(text).errors().is_empty()
}

/// The file, line, column and message of each diagnostic.
fn refusal(loader: Loader) -> Vec<String> {
    let found = loader.load().unwrap_err();
    assert!(found.iter().any(|it| it.is_error()));
    found.iter().map(|it| format!("{}:{}:{}: {}", it.file(), it.line(), it.column(), it.message())).collect()
}

#[test]
fn it_is_shared_between_threads() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<(Language, Loader, Sampler, Diagnostics)>();
    let language = Language::new(LIST).unwrap();
    let counts = std::thread::scope(|scope| {
        let language = &language;
        let count = |text| scope.spawn(move || language.tree(text).root().fields("items").count());
        ["[]", "[a, [b, c]]"].map(count).map(|thread| thread.join().unwrap())
    });
    assert_eq!(counts, [0, 2]);
}

#[test]
fn the_source_is_a_body_or_a_file_however_it_was_saved() {
    let file = format!("//! Lists.\nmod a {{ lr_macros::grammar! {{\n{LIST}\n}} }}\nfn main() {{}}");
    let wanted = Language::new(LIST).unwrap().tree("[é // b\n c]").to_string();
    for source in [file.clone(), format!("\u{feff}{}", file.replace('\n', "\r\n")), format!("\u{feff}{LIST}")] {
        assert_eq!(Language::new(&source).unwrap().tree("[é // b\n c]").to_string(), wanted);
    }
    let in_two_lines = Language::new("grammar G; pub s { \"a\r\nb\" }").unwrap();
    assert!(is_valid(&in_two_lines, "a\nb"));
    let wrong = "\u{feff}grammar G;\r\npub é { t }";
    assert_eq!(refusal(Loader::new().file("g.rs", wrong)), ["g.rs:2:9: there is no rule or token `t`"]);
}

#[test]
fn it_starts_from_any_entry_point() {
    let list = Language::new(LIST).unwrap();
    assert_eq!((list.entry_name(), list.entries().collect()), ("list", vec!["list", "item"]));
    let item = list.entry("item").unwrap();
    assert!(list.entry("other").is_none() && !is_valid(&list, "a"));
    drop(list);
    assert!(is_valid(&item, "a") && item.sampler().min_tokens() == Some(1));
}

#[test]
fn diagnostics_have_places_and_advice() {
    let found = Language::new("grammar G;\npub e { e \"+\" e, \"1\" }\nspare { \"\\x1b[1m\" }").unwrap_err();
    let levels: Vec<(bool, usize)> = found.iter().map(|it| (it.is_error(), it.line())).collect();
    assert_eq!(levels, [(true, 2), (false, 3)]);
    assert!(found.to_string().starts_with("2:9: error: ") && found.to_string().contains("left \"+\";"), "{found}");
    let found = Language::new("grammar G; tokens { A = r\"(\x1b[1m\" } pub s { A }").unwrap_err().to_string();
    assert!(found.contains("\\u{1b}") && !found.contains('\x1b'), "{found}");
    let language = Language::new("grammar G; pub s { \"a\" }\nspare { \"b\" }").unwrap();
    assert_eq!(language.warnings().iter().map(|it| it.line()).collect::<Vec<_>>(), [2]);
}

#[test]
fn parts_are_found_by_name_and_blamed_in_their_files() {
    let main = "grammar! { grammar A; use x::P; pub s { p } }\ngrammar! { grammar B; use P; pub s { p p } }";
    let with = |part: &str| Loader::new().file("main.rs", main).file("other.rs", "fn f() {}").file("p.rs", part);
    let part = r#"part P; p { "a", #[cfg(feature = "b")] "b" }"#;
    assert!(is_valid(&with(part).grammar("B").cfg("feature", Some("b")).load().unwrap(), "ab"));
    assert!(!is_valid(&with(part).grammar("B").load().unwrap(), "ab"));
    for (loader, wanted) in [
        (with(part), "main.rs:1:1: the source has several grammars; pick one with `Loader::grammar(\"NAME\")`"),
        (with(part).grammar("C"), "main.rs:1:1: the source has no grammar `C`"),
        (with("").grammar("B"), "main.rs:2:27: there is no part `P`"),
        (with(part).file("q.rs", part).grammar("A"), "main.rs:1:27: the source has several parts called `P`"),
        (with("part P;\np { q }").grammar("A"), "p.rs:2:5: there is no rule or token `q`"),
        (with("part P;\nuse P;").grammar("A"), "p.rs:2:5: this part leads back"),
        (with("part P;\np { \"").grammar("A"), "p.rs:2:5: this is not Rust"),
        (Loader::new().file("p.rs", part), "p.rs:1:6: `P` is a part"),
        (Loader::new(), ":1:1: the source has no `grammar!`"),
    ] {
        let found = refusal(loader);
        assert!(found.iter().any(|it| it.starts_with(wanted)), "{found:?}");
    }
}

#[test]
fn what_needs_rust_is_given_or_refused() {
    let scanning = Loader::new().file("", r#"grammar G; tokens { #[scan(f)] Rest = "<" } pub s { Rest }"#);
    assert_eq!(refusal(scanning.clone()), [":1:39: `Rest` has a `#[scan]` function, which is Rust"]);
    let language = scanning.clone().scanner("Rest", |_, rest| Some(rest.len())).load().unwrap();
    assert!(is_valid(&language, "<é"));
    assert_eq!((language.sampler().sample(0), language.sampler().cover(0)), (None, vec![]));
    for length in [1, usize::MAX] {
        let language = scanning.clone().scanner("Rest", move |_, _| Some(length)).load().unwrap();
        assert!(!is_valid(&language, "<é"));
    }
    let found = refusal(Loader::new().file("", r#"grammar G; tokens for T { "a" = T::A } pub s { "a" }"#));
    assert!(found[0].starts_with(":1:9: this grammar does not read text"), "{found:?}");
}

#[test]
fn bytes_and_text_go_to_either_kind_of_grammar() {
    let bytes = Language::new(r#"grammar G; #[bytes] tokens { Any = r"(?s)." } pub s { Any* }"#).unwrap();
    assert_eq!(bytes.tree_of_bytes(b"\xff\xc3\xa9").root().children().count(), 3);
    assert!(is_valid(&bytes, "ab"));
    let tree = bytes.tree("aé");
    assert!(tree.errors()[0].to_string().contains("tree_of_bytes"));
    assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), "aé");

    let (text, mut rng) = (Language::new(LIST).unwrap(), fastrand::Rng::with_seed(33));
    let errors = text.tree_of_bytes(b"[a\xff]").errors().to_vec();
    assert_eq!((errors[0].kind(), errors[0].span().start), (ErrorKind::InvalidToken, 2));
    assert_eq!(errors[0].to_string(), "this is not UTF-8");
    for _ in 0..300 {
        let input: Vec<u8> = (0..8).map(|_| *rng.choice(b"[],a/\n\xc3\xa9\xf0\x9f\xff\x80").unwrap()).collect();
        assert_eq!(
            text.tree_of_bytes(&input).root().leaves().flat_map(|it| it.text()).copied().collect::<Vec<u8>>(),
            input
        );
        assert!(text.expected_at(&input, rng.usize(..10)).count() <= 5);
    }
}

#[test]
fn samples_vary_and_follow_their_seed_or_their_bytes() {
    let language = Language::new(LIST).unwrap();
    let (sampler, mut rng) = (language.sampler(), fastrand::Rng::with_seed(33));
    let seeded: Vec<String> = (0..200).map(|seed| sampler.sample(seed).unwrap()).collect();
    let inputs: Vec<Vec<u8>> = (0..200).map(|length| (0..length).map(|_| rng.u8(..)).collect()).collect();
    let driven: Vec<String> = inputs.iter().map(|bytes| sampler.sample_from(bytes).unwrap()).collect();
    for texts in [&seeded, &driven] {
        let trees: Vec<_> = texts.iter().map(|text| language.tree(text)).collect();
        let leaves = || trees.iter().flat_map(|tree| tree.root().leaves());
        assert!(trees.iter().all(|tree| tree.errors().is_empty()));
        assert!(leaves().filter(|it| it.name() == "Comment").count() > 20);
        assert!(leaves().filter(|it| it.name() == "Word").map(|it| it.text()).collect::<BTreeSet<_>>().len() > 30);
    }
    assert_eq!(language.sampler().sample(7).as_ref(), Some(&seeded[7]));
    assert_eq!(language.sampler().sample_from(&inputs[99]).as_ref(), Some(&driven[99]));
    assert_eq!(driven[0], "[ ]");
    let short = language.sampler().max_tokens(3).single_line();
    assert!((0..50).map(|seed| short.sample(seed).unwrap()).all(|text| {
        let tokens = language.tree(&text).root().leaves().filter(|it| it.kind() == lr_runtime::NodeKind::Token).count();
        tokens <= 3 && !text.contains('\n')
    }));
    assert_eq!(language.sampler().max_tokens(1).sample(0), None);
}

#[test]
fn a_cover_has_every_skip_and_mode() {
    let language = Language::new(
        r##"grammar G;
        tokens {
            skip r"\s+", skip Line = r"#[^\n]*", #[nested("*/")] skip Nested = "/*", #[input_start] skip Start = "!",
            #[enter(Aside)] skip Enter = "{", mode Aside { skip r"[^}]", #[leave] skip Leave = "}" }
            #[enter(Doc)] Open = r"<<(?<tag>\w+)\n",
            mode Doc { #[line_start] #[leave] Close = r"\k<tag>", Chars = r"[^\n]*\n" }
        }
        pub s { "a" Open Chars* Close "b" }"##,
    )
    .unwrap();
    for seed in 0..10 {
        let texts = language.sampler().cover(seed);
        let trees: Vec<_> = texts.iter().map(|text| language.tree(text)).collect();
        let names: BTreeSet<&str> = trees.iter().flat_map(|tree| tree.root().leaves()).map(|it| it.name()).collect();
        assert!(trees.iter().all(|tree| tree.errors().is_empty()));
        assert!(
            ["Line", "Nested", "Start", "Enter", "Leave", "Chars"].iter().all(|it| names.contains(it)),
            "{texts:?}"
        );
    }
}
