//! The example against `ast.parse` of Python 3.11.

use super::syntax::{BAD, GOOD, printed};
use crate::{SCRATCH, loaded, run};
use std::{fs, path::Path, process::Command};

/// Sources, and what the example made of them.
#[derive(Default)]
struct Records {
    text: String,
    good: usize,
    bad: usize,
}

impl Records {
    fn add(&mut self, name: &str, source: &str, checks_print: bool) {
        let printed = printed(source).map(|printed| if checks_print { printed } else { "?".to_owned() });
        *(if printed.is_some() { &mut self.good } else { &mut self.bad }) += 1;
        for field in [name, source, printed.as_deref().unwrap_or("!")] {
            self.text += &format!("{}\n{field}", field.len());
        }
    }

    /// A line for each source on which CPython disagrees.
    fn disagreements(&self) -> Vec<String> {
        let path = Path::new(SCRATCH).join(std::thread::current().name().unwrap().replace(':', "-"));
        fs::write(&path, &self.text).unwrap();
        let ran =
            run(Command::new("python3.11").args(["-c", include_str!("judge.py")]).stdin(fs::File::open(path).unwrap()));
        assert_eq!(ran.status, Some(0), "{}", ran.stderr);
        println!("{} accepted, {} refused, {} disagreements", self.good, self.bad, ran.stdout.lines().count());
        ran.stdout.lines().map(str::to_owned).collect()
    }
}

/// `LR_PYTHON=all` asks for the long runs.
fn is_thorough() -> bool {
    std::env::var_os("LR_PYTHON").is_some_and(|value| value == "all")
}

#[test]
#[ignore = "needs python3.11"]
fn agrees_on_the_listed_cases() {
    let mut records = Records::default();
    let all = GOOD.iter().chain(BAD.iter().map(|(source, _)| source));
    all.for_each(|source| records.add(&format!("case {source}"), source, true));
    assert_eq!(records.disagreements(), [""; 0]);
}

#[test]
#[ignore = "needs python3.11"]
fn agrees_on_the_standard_library_whole_and_less_a_line() {
    let list = "import pathlib, sysconfig; print(*sorted(pathlib.Path(sysconfig.get_path('stdlib')).rglob('*.py')), sep='\\n')";
    let listed = run(Command::new("python3.11").args(["-c", list])).stdout;
    let mut paths: Vec<&str> = listed.lines().filter(|path| !path.contains("site-packages")).collect();
    assert!(paths.len() > 400, "{paths:?}");
    let mut random = fastrand::Rng::with_seed(311);
    if !is_thorough() {
        paths = random.choose_multiple(paths, 250);
    }
    let (mut whole, mut cut) = (Records::default(), Records::default());
    for path in paths {
        let Ok(file) = String::from_utf8(fs::read(path).unwrap()) else { continue };
        let source = lr_python::code(&file);
        whole.add(path, source, true);
        let mut lines: Vec<&str> = source.split_inclusive('\n').collect();
        if !lines.is_empty() {
            let index = random.usize(..lines.len());
            lines.remove(index);
            cut.add(&format!("{path} less line {}", index + 1), &lines.concat(), false);
        }
    }
    assert_eq!([whole.disagreements(), cut.disagreements()].concat(), [""; 0]);
    assert!(cut.bad > 25);
}

#[test]
#[ignore = "needs python3.11"]
fn agrees_on_random_scraps() {
    let mut random = fastrand::Rng::with_seed(311);
    let mut records = Records::default();
    for (before, pieces, after) in [
        ("x = ", "0¦1¦9¦0x¦0b¦0o¦.¦e¦E¦j¦f¦+¦-¦_¦ ¦or 1¦if 1 else 2¦a", ""),
        ("x = ", "r¦b¦u¦f¦R¦'¦'¦\"¦'''¦''¦\\¦\n¦\r¦ ¦é¦a", "'"),
        ("x = '", "\\¦\\¦\\x¦\\u¦\\U0010¦\\N¦{¦}¦\\N{DASH}¦\\N{nbsp}¦\\N{EM DASH}¦d8¦00¦7¦\n¦\r\n¦é¦\"", "'"),
        ("x = b'", "\\¦\\¦\\x¦\\u¦\\N¦ff¦7¦4¦\n¦é¦n", "'"),
        ("x = f'''", "{¦{a¦{a¦}¦}¦{a}¦:¦!¦!r¦=¦ ¦\\¦\\N{EM DASH}¦\\x7b¦\"¦'b'¦\n¦#¦,¦*¦(¦)¦<", "'''"),
        ("x = rf'{", "a¦a¦{a}¦f\"{a}\"¦f\"{{¦\"¦:¦=¦ ¦\\¦,¦*¦lambda¦yield ¦ for a in b¦(¦)¦}{", "}'"),
        ("", "a ¦a ¦1 ¦(a)¦(a).a¦(¦)¦[¦]¦,¦*¦= ¦+= ¦: ¦:= ¦.a ¦yield ¦del ¦;¦match ", ""),
        ("x = ", "a ¦a ¦(a or a)¦(-a)¦-¦**¦*¦not ¦in ¦is ¦and ¦or ¦<¦await ¦lambda:¦if a else ¦|", "a"),
        ("f(", "a¦a,¦a=1,¦*a,¦**a,¦a:=1¦ for a in a¦ if a¦,¦*¦=¦yield", ")"),
        ("a[", "a¦a¦:¦,¦*a¦a:=1¦(¦)¦ or a", "]"),
        ("x = {", "a¦a¦:a¦,¦*a¦**a¦a:=1¦ for a in a¦ async for *a, in a¦ or a", "}"),
        ("def f(", "a,¦a=1,¦a:b,¦/,¦*,¦*a,¦**a,¦*a:*b,¦a¦=1¦,", "): pass"),
        ("lambda ", "a,¦a=1,¦/,¦*,¦*a,¦**a,¦a¦=1¦,", ": 1"),
        ("with ", "a¦a¦(a)¦(a,a)¦(a,¦(¦)¦,¦ as b¦ as (b, *c)¦*a¦.b¦a:=1¦yield", ": pass"),
        ("for ", "a¦a¦(¦)¦[a]¦,¦*¦.b¦()¦1", " in a: pass"),
        ("from ", ".¦...¦a ¦ import a¦ import (a)¦ import *¦ import (a,)¦ as b¦,¦,a", ""),
        ("match", " a¦(a)¦[a]¦-a¦*a¦,¦ not a¦ in a¦.a¦:=1¦ match", ":\n case 1: pass"),
        (
            "match a:\n case ",
            "a ¦a ¦1 ¦-¦+¦2j ¦''¦None ¦|¦,¦*b¦*_¦(¦)¦[¦]¦a.b ¦ as b ¦ as _ ¦()¦(a=1)¦{1:a}¦{**a}¦ if a",
            ": pass",
        ),
        ("", "if a:¦else:¦elif a:¦try:¦except:¦except* a:¦finally:¦@a¦def f():¦a\n¦a\n¦\n¦\n a\n¦ ¦#¦\x0c", ""),
    ] {
        let (pieces, good) = (pieces.split('¦').collect::<Vec<_>>(), records.good);
        for _ in 0..if is_thorough() { 10_000 } else { 1_500 } {
            let middle: String = (0..random.usize(1..8)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let source = [before, &middle, after].concat();
            records.add(&source, &source, true);
        }
        assert!(records.good > good + 15, "{pieces:?}");
    }
    let disagreements = records.disagreements();
    assert!(disagreements.is_empty(), "{}", disagreements.join("\n"));
}

#[test]
#[ignore = "needs python3.11"]
fn agrees_on_samples_of_the_grammar() {
    let mut records = Records::default();
    for text in loaded::samples(&loaded::python(), 1000) {
        records.add(&format!("sample {text}"), lr_python::code(&text), true);
    }
    assert_eq!(records.disagreements(), [""; 0]);
    assert!(records.good > 600);
}
