//! Words what to do about a cause: a fix with its price, or else how to rewrite the rules.

use super::Writer;
use crate::explain::example::{Evidence, Finding};
use crate::explain::fix::{Fix, Loss, can_mark};
use crate::grammar::{Nonterminal, Production};
use crate::support::{Place, Symbol};

impl Writer<'_> {
    /// A fix as text, with what it costs.
    pub fn help(&self, fix: &Fix, is_ambiguous: bool, here: Place) -> String {
        let advice: String = self.advice(&fix.edit, here);
        match &fix.lost {
            Loss::Sentence(lost) if lost.is_empty() => {
                format!("{advice}\nbut then the empty input, which is valid, is rejected")
            }
            Loss::Sentence(lost) => format!(
                "{advice}\nbut then some valid input is rejected, such as `{}`",
                self.text(lost).unwrap_or_else(|| self.grammar.spell(lost))
            ),
            Loss::Unknown => {
                format!("{advice}\nbut then valid input may be rejected: empty rules allow too many readings to check")
            }
            Loss::Nothing if fix.loses_input(is_ambiguous) => {
                format!("{advice}\nbut then valid input that needs the other reading is rejected")
            }
            Loss::Nothing => advice,
        }
    }

    /// How to name the winner of two readings that meet after a fork.
    pub fn ranking(&self, evidence: &Evidence) -> String {
        let Evidence { clash, places, .. } = evidence;
        let own: &Production = clash.productions(self.grammar)[0];
        if !can_mark(self.grammar, own) {
            return self.general_help(evidence);
        }
        let alternative: String = self.alternative(own.place, places.alternative);
        let wins: String = format!("to let the first reading win, mark {alternative} with:\n  #[fork(reduce)]");
        let shifts: bool = !clash.items[1].rest(self.grammar).is_empty();
        if shifts { format!("{wins}\nor for the second, with:\n  #[fork(shift)]") } else { wins }
    }

    /// How to rewrite the rules, where no fix keeps all valid input. This has not been tried, so it names only a shape
    /// that the rules are seen to have, or else a way that is always open.
    pub fn general_help(&self, Evidence { clash, finding, is_ambiguous, .. }: &Evidence) -> String {
        let [own, rival]: [&Production; 2] = clash.productions(self.grammar);
        let [rule, other]: [&Nonterminal; 2] = clash.items.map(|item| self.grammar.rule(item.production));
        let name: &str = &rule.name;
        let other_name: &str = &other.name;
        let both_finish: bool =
            clash.items[1].rest(self.grammar).is_empty() && !self.grammar.is_start(clash.items[1].production);
        let are_two_rules: bool =
            both_finish && rule.place != other.place && !rule.is_made_up && !other.is_made_up && own.rhs == rival.rhs;
        if *is_ambiguous {
            let root: Option<Symbol> = match finding {
                Finding::Ambiguity(example) => Some(example.trees(self.grammar)[0].root(self.grammar)),
                _ => None,
            };
            let repeats_nothing = |production: &Production| -> bool {
                let is_empty = |symbol: &Symbol| symbol.is_nullable(&self.subject.sets.nullable);
                let list: Symbol = Symbol::Nonterminal(production.lhs);
                self.grammar.nonterminals[production.lhs.index()].is_list()
                    && matches!(&production.rhs[..], [first, item @ ..] if *first == list && item.iter().all(is_empty))
            };
            let lists = rule.productions.iter().chain(&other.productions);
            return if lists.map(|&id| self.grammar.production(id)).any(repeats_nothing) {
                "this list repeats something that can be empty: let each of its items take at least one token".into()
            } else if rule.is_list() && root != Some(Symbol::Nonterminal(own.lhs)) && (!both_finish || other.is_list())
            {
                "nothing shows where this list ends: join it with what stands next to it, or put a token between them"
                    .into()
            } else if are_two_rules {
                format!("`{other_name}` and `{name}` both match this: take it out of one, or use one rule for both")
            } else {
                "change the rules so that only one of the two readings is left".into()
            };
        }
        // The rule is `item` or `item separator rule`, and nothing else.
        let is_right_list: bool = own.lhs == rival.lhs
            && !rule.is_made_up
            && rule.productions.len() == 2
            && rival.rhs[..clash.items[1].dot as usize] == own.rhs
            && rival.rhs.iter().position(|&symbol| symbol == Symbol::Nonterminal(own.lhs)).map(|at| at + 1)
                == Some(rival.rhs.len());
        if are_two_rules {
            format!(
                "put off the choice: use one rule for both `{other_name}` and `{name}`, and tell them apart in a later action"
            )
        } else if is_right_list {
            format!("put off the choice: let `{name}` repeat at the start of its alternative, and not at the end")
        } else {
            "put off the choice: parse both readings with the same rules until a token tells them apart, and let an action \
             refuse what is then wrongly accepted"
                .into()
        }
    }
}
