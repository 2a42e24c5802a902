//! The sessions in docs/cli.md are what `lr` prints.

use crate::check;

#[test]
fn every_session_is_what_is_printed() {
    let blocks =
        |language| include_str!("../../../docs/cli.md").split("```").filter_map(move |it| it.strip_prefix(language));
    assert!(blocks("console\n$ lr ").count() > 1);
    for session in blocks("console\n$ lr ") {
        let (command, shown) = session.split_once('\n').unwrap();
        let args: Vec<&str> = command.split(' ').collect();
        let grammar = blocks(if args[1].ends_with(".y") { "yacc\n" } else { "bnf\n" }).next().unwrap();
        assert_eq!(check(&args, grammar, 0, &[""], &[]).stdout.trim_end(), shown.trim_end(), "lr {command}");
    }
}
