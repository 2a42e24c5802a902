//! Real grammars, beside the counts that Bison gave for them.

use crate::{counts, read};
use lr_core::__private::*;
use std::fs;
use std::path::{Path, PathBuf};

/// Gives `compare` each grammar's name, our counts, and the three of Bison's that start at `column`.
fn check(algorithm: Algorithm, column: &str, compare: impl Fn(&str, [usize; 3], [usize; 3])) {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus");
    let folder = std::env::var_os("LR_CORPUS").map_or_else(beside, PathBuf::from).join("grammars");
    let table = fs::read_to_string(folder.join("expected.tsv")).expect("set LR_CORPUS to the corpus folder");
    let rows: Vec<Vec<_>> = table.lines().map(|line| line.split('\t').collect()).collect();
    let column = rows[0].iter().position(|&title| title == column).unwrap();
    let finished: Vec<_> = rows[1..].iter().filter(|row| row[column] != "-").collect();
    assert!(!finished.is_empty());
    for row in finished {
        let (grammar, _) = read(&fs::read_to_string(folder.join(format!("{}.y", row[0]))).unwrap());
        assert_eq!((grammar.productions.len() - 1).to_string(), row[1], "the rules of {}", row[0]);
        compare(row[0], counts(&grammar, algorithm), [0, 1, 2].map(|offset| row[column + offset].parse().unwrap()));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn lalr_has_bisons_counts() {
    check(Algorithm::Lalr, "lalr_states", |name, ours, bisons| assert_eq!(ours, bisons, "{name}"));
}

#[test]
#[ignore = "needs the corpus"]
fn canonical_lr_has_bisons_counts() {
    check(Algorithm::Lr1, "lr1_states", |name, ours, bisons| assert_eq!(ours, bisons, "{name}"));
}

#[test]
#[ignore = "needs the corpus"]
fn ielr_has_at_most_two_percent_more_states_than_bisons() {
    check(Algorithm::Ielr, "ielr_states", |name, ours, bisons| {
        println!("{name}: {ours:?} beside {bisons:?}");
        assert!(ours[0] * 100 <= bisons[0] * 102, "{name}");
        assert_eq!((ours[1] == 0, ours[2] == 0), (bisons[1] == 0, bisons[2] == 0), "{name}");
    });
}
