//! From lines to rules and directives. Every line is accounted for: it is used, noted as a title, or refused.

use super::atom::{Atom, Kind, is_short, join, span, spell, starts_with, words};
use super::{Log, margin};
use crate::support::Place;
use std::collections::HashSet;

/// Each comes before those that start it.
const ARROWS: [&str; 16] =
    ["--->", "-->", "->", "-→", "→", "::==", "::=", "⩴", "==>", "=>", "⇒", ":=", "≔", "::", ":", "="];

const RULE_FORM: &str = "write a rule as `S -> a S | b`";

/// A head with all that follows its arrow.
pub struct Rule {
    pub head: Atom,
    pub arrow: &'static str,
    pub body: Vec<Atom>,
    /// Whether a `;` that cannot be a terminal ended it.
    pub is_closed: bool,
}

/// The parts of a text that matter.
#[derive(Default)]
pub struct File {
    pub rules: Vec<Rule>,
    /// The words of each line that starts with `%`.
    pub directives: Vec<Vec<Atom>>,
}

/// Whether the arrow could as well be punctuation in a title, or a terminal.
fn is_weak(arrow: &str) -> bool {
    !matches!(arrow, "--->" | "-->" | "->" | "-→" | "→" | "::=" | "::==" | "⩴")
}

/// The arrow that `atoms` open with, and its number of atoms.
fn arrow_at(atoms: &[Atom]) -> Option<(&'static str, usize)> {
    // Slides and aligned LaTeX put spaces inside `::=`.
    if matches!(atoms, [a, b, c, ..] if a.is_any(":") && b.is_any(":") && c.is_any("=")) {
        return Some(("::=", 3));
    }
    ARROWS.into_iter().find(|arrow| starts_with(atoms, arrow)).map(|arrow| (arrow, arrow.chars().count()))
}

/// The same, if that arrow can be nothing else.
fn strong_arrow_at(atoms: &[Atom]) -> Option<(&'static str, usize)> {
    arrow_at(atoms).filter(|(arrow, _)| !is_weak(arrow))
}

/// The name that `atoms` open with, which ends at a space or an arrow.
fn name_at(atoms: &[Atom]) -> Option<&[Atom]> {
    let first: &Atom = atoms.first()?;
    if !(matches!(first.kind, Kind::Whole | Kind::Angled) || first.is(|c| c.is_alphabetic() || c == '_')) {
        return None;
    }
    let continues = |at: &usize| -> bool {
        atoms[*at].gap == 0
            && atoms[*at].is(|c| c.is_alphanumeric() || "_-'".contains(c))
            && arrow_at(&atoms[*at..]).is_none()
    };
    Some(&atoms[..1 + (1..atoms.len()).take_while(continues).count()])
}

/// The head and arrow that `atoms` open with, and their number of atoms.
fn opening(atoms: &[Atom]) -> Option<(Atom, &'static str, usize)> {
    let name: &[Atom] = name_at(atoms)?;
    arrow_at(&atoms[name.len()..]).map(|(arrow, length)| (join(name), arrow, name.len() + length))
}

/// Where the rule on `line` starts, past any bullets and a label such as `Grammar 1:`.
fn rule_start(line: &[Atom]) -> usize {
    let at: usize = margin::bullets(line);
    let colon: Option<usize> =
        (at..line.len()).find(|&at| arrow_at(&line[at..]).is_some()).filter(|&at| line[at].is_any(":"));
    let labelled: Option<usize> = colon.map(|colon| colon + 1).filter(|&after| {
        opening(&line[after..])
            .is_some_and(|(head, arrow, _)| !is_weak(arrow) && head.text != spell(&line[at..after - 1]))
    });
    labelled.unwrap_or(at)
}

/// Sorts `lines` into rules and directives.
pub fn find_rules(lines: Vec<Vec<Atom>>, log: &mut Log) -> File {
    let lines: Vec<Vec<Atom>> = attach_arrows(margin::trim(lines, log));
    let openings: Vec<(Atom, &str, usize)> =
        lines.iter().filter_map(|line| opening(&line[rule_start(line)..])).collect();
    let mut reader: Reader<'_> = Reader {
        has_strong: openings.iter().any(|(_, arrow, _)| !is_weak(arrow)),
        heads: openings.into_iter().map(|(head, ..)| head.text).collect(),
        used: lines.iter().flat_map(|line| words(line).skip(1)).map(spell).collect(),
        file: File::default(),
        indent: 0,
        is_list: false,
        log,
    };
    for (index, line) in lines.iter().enumerate() {
        reader.line(line, lines.get(index + 1));
    }
    let file: File = reader.file;
    let is_misencoded = |atom: &Atom| -> bool { atom.kind == Kind::Bad && atom.text.contains("UTF-8") };
    if file.rules.is_empty() && log.diagnostics.is_empty() {
        log.notes.clear();
        let first: Place = lines.first().map_or(Place::default(), |line| span(line));
        match lines.iter().flatten().find(|atom| is_misencoded(atom)) {
            Some(bad) => log.error(bad.place, &bad.text, "save the file as UTF-8, or type the arrow as `->`"),
            None => log.error(first, "there is no rule here, and neither a `grammar!` nor Yacc's `%%` line", RULE_FORM),
        }
    }
    let atoms = file.rules.iter().flat_map(|rule| &rule.body).chain(file.directives.iter().flatten());
    for bad in atoms.filter(|atom| atom.kind == Kind::Bad) {
        if is_misencoded(bad) {
            log.error(bad.place, &bad.text, "retype it, and save the file as UTF-8");
        } else {
            log.error(bad.place, &bad.text, "retype the symbol, in quotes if it is a terminal");
        }
    }
    file
}

/// Joins a head that is alone on its line to an arrow on the next.
fn attach_arrows(lines: Vec<Vec<Atom>>) -> Vec<Vec<Atom>> {
    let mut joined: Vec<Vec<Atom>> = Vec::new();
    for line in lines {
        match joined.last_mut() {
            Some(last) if arrow_at(&line).is_some() && name_at(last).is_some_and(|name| name.len() == last.len()) => {
                last.extend(line)
            }
            _ => joined.push(line),
        }
    }
    joined
}

struct Reader<'a> {
    /// The names that open a line, before an arrow.
    heads: HashSet<String>,
    /// The words that stand later in a line.
    used: HashSet<String>,
    /// Whether some rule has an arrow that can be nothing else.
    has_strong: bool,
    file: File,
    /// The indentation of the last head's line.
    indent: usize,
    /// Whether the last head's line ended at its arrow.
    is_list: bool,
    log: &'a mut Log,
}

impl Reader<'_> {
    fn line(&mut self, line: &[Atom], next: Option<&Vec<Atom>>) {
        if line[0].is_any("%")
            && !starts_with(line, "%empty")
            && words(line).next().is_some_and(|word| spell(word) != "%prec")
        {
            let mut line: Vec<Atom> = line.to_vec();
            margin::cut_remark(&mut line, &self.heads, self.log);
            return self.file.directives.push(words(&line).map(join).collect());
        }
        let bare: &[Atom] = &line[margin::bullets(line)..];
        let rule: &[Atom] = &line[rule_start(line)..];
        match opening(rule) {
            Some((head, arrow, length)) if !self.is_title(&head, arrow, &rule[length..], next) => {
                if rule.len() < bare.len() {
                    self.log.note(bare[0].place, "the label before this rule is passed over");
                }
                self.indent = line[0].gap;
                self.is_list = rule.len() == length;
                self.file.rules.push(Rule { head, arrow, body: Vec::new(), is_closed: false });
                self.extend(&rule[length..]);
            }
            Some(_) => self.title(line),
            None if self.file.rules.is_empty() && !has_arrow(line) && !looks_like_rule(bare) => self.title(line),
            None => self.continuation(line, bare),
        }
    }

    fn title(&mut self, line: &[Atom]) {
        let shown: Vec<String> = line.chunk_by(|_, next| next.gap == 0).take(8).map(spell).collect();
        let shown: String = if line.iter().any(|atom| atom.kind == Kind::Bad) {
            "this line".into()
        } else {
            format!("`{}`", shown.join(" "))
        };
        self.log.note(span(line), format!("{shown} is passed over as a title"));
    }

    /// Whether a line such as `Grammar: sums` or `G = (N, T, P, S)` only looks like the first rule.
    fn is_title(&self, head: &Atom, arrow: &str, body: &[Atom], next: Option<&Vec<Atom>>) -> bool {
        if !self.file.rules.is_empty() || !is_weak(arrow) {
            return false;
        }
        let Some(next) = next else { return false };
        let names_rule: bool = words(body).any(|word| self.heads.contains(&spell(word)));
        let recurs: bool = self.used.contains(&head.text);
        match (body.is_empty(), self.has_strong) {
            (true, _) => opening(&next[rule_start(next)..]).is_some() && (self.has_strong || !recurs),
            (false, true) => {
                arrow == "="
                    || !(is_short(&head.text) && body.iter().any(|atom| self.heads.contains(&atom.text))
                        || names_rule && recurs)
            }
            (false, false) => false,
        }
    }

    /// A line with no head, which is `bare` without its bullets.
    fn continuation(&mut self, line: &[Atom], bare: &[Atom]) {
        let is_indented: bool = line[0].gap > self.indent;
        let Some(rule) = self.file.rules.last_mut().filter(|rule| !rule.is_closed) else { return self.refuse(line) };
        if let Some((_, length)) = arrow_at(bare).filter(|&(arrow, _)| arrow == rule.arrow || !is_weak(arrow)) {
            rule.body.push(Atom { text: "|".into(), gap: 1, ..bare[0] });
            self.extend(&bare[length..]);
        } else if bare[0].is_any("|") {
            self.extend(bare);
        } else if line.len() == 1 && line[0].is_any(";.") {
            rule.is_closed = true;
        } else if line.len() == 1 && line[0].is_any("}") {
            self.log.note(line[0].place, "a `}` alone on its line is passed over");
        } else if has_arrow(line) {
            self.refuse(line);
        } else if rule.body.last().map_or(is_indented, |last| last.is_any("|")) {
            self.extend(line);
        } else if is_indented && !self.is_list {
            self.log.note(span(line), "an indented line with no `|` continues the alternative above it");
            self.extend(line);
        } else {
            self.refuse(line);
        }
    }

    fn refuse(&mut self, line: &[Atom]) {
        if let Some(bad) = line.iter().find(|atom| atom.kind == Kind::Bad) {
            self.log.error(bad.place, &bad.text, "retype this line, and save the file as UTF-8");
        } else if let Some(at) = (1..line.len()).find(|&at| strong_arrow_at(&line[at..]).is_some()) {
            let help: &str = "write a name as one word, or as `<two words>`; start a comment with `#`";
            self.log.error(span(&line[..at]), "a rule has one nonterminal before its arrow", help);
        } else if line[0].is_any("|") || arrow_at(line).is_some() {
            self.log.error(span(line), "this alternative belongs to no rule", RULE_FORM);
        } else {
            let help: &str = "start a rule with `NAME ->`, another alternative with `|`, or a comment with `#`";
            self.log.error(span(line), "this line has no arrow", help);
        }
    }

    /// Adds to the last rule, and starts any further rules that are on the same line.
    fn extend(&mut self, atoms: &[Atom]) {
        let mut atoms: Vec<Atom> = atoms.to_vec();
        margin::cut_remark(&mut atoms, &self.heads, self.log);
        if let Some(first) = atoms.first_mut() {
            first.gap = first.gap.max(1);
        }
        let mut at: usize = 0;
        while at < atoms.len() {
            at += self.step(&atoms[at..], at == 0);
        }
    }

    /// Takes the start of another rule, an arrow or one atom, and says how many atoms that was.
    fn step(&mut self, atoms: &[Atom], is_first: bool) -> usize {
        let Some(rule) = self.file.rules.last_mut() else { return atoms.len() };
        let follows = |marks: &str| -> bool { rule.body.last().is_some_and(|last| last.is_any(marks)) };
        let is_separated: bool = follows(";,.");
        let start: usize =
            if atoms[0].gap > 1 || is_separated { margin::bullets(&atoms[..atoms.len().min(8)]) } else { 0 };
        if !is_first
            && (is_separated || atoms[0].gap > 0)
            && let Some((head, arrow, length)) = opening(&atoms[start..])
        {
            let is_new: bool =
                head.text.starts_with(|c: char| c.is_uppercase() || c == '<') && !self.heads.contains(&head.text);
            let is_sure: bool = is_separated && (!is_weak(arrow) || arrow == rule.arrow && follows(";"));
            if is_sure || arrow == rule.arrow && !is_weak(arrow) && !follows("|") && (is_new || atoms[0].gap > 1) {
                self.log.note(head.place, "this line is read as several rules");
                if is_separated {
                    rule.body.pop();
                }
                rule.is_closed = true;
                self.file.rules.push(Rule { head, arrow, body: Vec::new(), is_closed: false });
                return start + length;
            }
        }
        let Some((arrow, length)) = strong_arrow_at(atoms) else {
            rule.body.push(atoms[0].clone());
            return 1;
        };
        let symbol: Atom = Atom { kind: Kind::Quoted, ..join(&atoms[..length]) };
        if arrow == rule.arrow || is_weak(rule.arrow) {
            self.log.error(
                symbol.place,
                "this rule has a second arrow",
                &format!("give each rule a line of its own, or quote a terminal: `'{arrow}'`"),
            );
        } else {
            self.log.note(symbol.place, format!("`{arrow}` inside a rule is read as a terminal"));
        }
        rule.body.push(symbol);
        length
    }
}

fn has_arrow(line: &[Atom]) -> bool {
    (0..line.len()).any(|at| strong_arrow_at(&line[at..]).is_some())
}

/// Whether a line with no arrow is like `| a` or `S > a`, and so is a damaged rule and no title.
fn looks_like_rule(line: &[Atom]) -> bool {
    let is_mark = |atom: &Atom| -> bool {
        atom.kind == Kind::Bad && atom.gap > 0 || atom.is(|c| !c.is_alphanumeric() && !".,()".contains(c))
    };
    line[0].is_any("|")
        || name_at(line).is_some_and(|name| is_short(&spell(name)) && line.get(name.len()).is_some_and(is_mark))
}
