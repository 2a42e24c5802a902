//! The action of a skip runs once, for the reading that is taken.

use crate::Script;
use lr_runtime::{ErrorKind, Span};

lr_macros::grammar! {
    grammar List(log: &mut String);
    type Error = &'static str;
    tokens {
        skip " ",
        skip text @ r"#[0-9!]" => if text == "#!" { Err("bad")? } else { log.push_str(&text[1..]) },
        Name: () = text @ r"[a-z]" => log.push_str(text),
        #[enter(Raw)] "<",
        mode Raw { skip r"#[0-9]" " ", "*", #[leave] ">" },
    }
    pub list { "[" sep<item, ","> "]" => () }
    item { Name, "<" "*" ">" => () }
}

fn log<T>(run: impl FnOnce(&mut String) -> T) -> String {
    let mut log = String::new();
    run(&mut log);
    log
}

#[test]
fn they_run_in_order_with_those_of_tokens() {
    let input = "#1 [#2#3 a, <#0*> #4 ,b]#5";
    assert_eq!(log(|log| List::list(log).parse(input).unwrap()), "123a4b5");
    assert_eq!(log(|log| List::list(log).recover(input)), "123a4b5");
    assert_eq!(log(|log| List::list(log).parse_prefix(input).unwrap()), "123a4b");
    assert_eq!(log(|log| List::list(log).expected_after(input)), "");
}

#[test]
fn they_run_once_for_the_repair_that_is_taken() {
    for (input, expected) in [
        ("[a #1 b #2, c #3]#4", "a1b2c34"),
        ("[a #1 [ #2 , b #3", "a12b3"),
        ("[a #1 $ #2 $ #3]", "a123"),
        ("[<* #1, a #2, b]", "1a2b"),
    ] {
        assert_eq!(log(|log| List::list(log).recover(input)), expected, "{input}");
    }
}

#[test]
fn one_that_fails_ends_the_parse() {
    for input in ["[a #! ]", "[a #! [", "[a #!"] {
        let error = List::list(&mut String::new()).parse(input).unwrap_err();
        assert_eq!((error.kind(), error.span(), error.action()), (ErrorKind::Action, Span::from(3..5), Some(&"bad")));
        let recovered = List::list(&mut String::new()).recover(input);
        assert_eq!((recovered.value, recovered.errors), (None, vec![error]), "{input}");
    }
    assert_eq!(List::list(&mut String::new()).parse_prefix("[a] #! ["), Ok(((), 3)));
}

#[test]
fn layout_tokens_do_not_repeat_them() {
    let input = "#\nif a: #\n #\n if b:\n  c #\n#\nd #\n#\n) #";
    let starts: Vec<usize> = input.match_indices('#').map(|(at, _)| at).collect();
    let [mut parsed, mut prefix] = [Vec::new(), Vec::new()];
    assert!(Script::file(&mut parsed).parse(input).is_err() && Script::file(&mut prefix).parse_prefix(input).is_ok());
    assert_eq!((&parsed[..], &prefix[..]), (&starts[..7], &starts[..5]));
}
