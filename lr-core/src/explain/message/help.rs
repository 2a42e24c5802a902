//! Words what to do about a cause: a fix with its price, or else how to rewrite the rules.

use super::Writer;
use crate::explain::{cause::Clash, fix::Fix};
use crate::grammar::{Nonterminal, Production};
use crate::support::{Place, Symbol};

impl Writer<'_> {
    /// A fix as text, with what it costs.
    pub fn help(&self, fix: &Fix, is_ambiguous: bool, here: Place) -> String {
        let advice: String = self.advice(&fix.edit, here);
        match &fix.lost {
            Some(lost) if lost.is_empty() => format!("{advice}\nbut then the empty input, which is valid, is rejected"),
            Some(lost) => format!(
                "{advice}\nbut then some valid input is rejected, such as `{}`",
                self.text(lost).unwrap_or_else(|| self.grammar.spell(lost))
            ),
            None if fix.loses_input(is_ambiguous) => {
                format!("{advice}\nbut then valid input that needs the other reading is rejected")
            }
            None => advice,
        }
    }

    /// How to rewrite the rules of `clash`, where no fix keeps all valid input. Unlike a fix, this has not been tried.
    pub fn general_help(&self, is_ambiguous: bool, clash: &Clash) -> String {
        let [own, rival]: [&Production; 2] = clash.productions(self.grammar);
        let [rule, other]: [&Nonterminal; 2] = clash.items.map(|item| self.grammar.rule(item.production));
        let name: &str = &rule.name;
        let other_name: &str = &other.name;
        let both_finish: bool =
            clash.items[1].rest(self.grammar).is_empty() && !self.grammar.is_start(clash.items[1].production);
        let are_two_rules: bool = both_finish && own.lhs != rival.lhs && !rule.is_made_up && !other.is_made_up;
        let is_right_list: bool = own.lhs == rival.lhs && rival.rhs.last() == Some(&Symbol::Nonterminal(own.lhs));
        if is_ambiguous && rule.is_made_up {
            "nothing shows where this list ends: join it with what stands next to it, or put a token between them"
                .into()
        } else if is_ambiguous && are_two_rules {
            format!("`{other_name}` and `{name}` both match this: take it out of one, or use one rule for both")
        } else if is_ambiguous {
            "change the rules so that only one of the two readings is left".into()
        } else if are_two_rules {
            format!(
                "put off the choice: use one rule for both `{other_name}` and `{name}`, and tell them apart in a later action"
            )
        } else if is_right_list && !rule.is_made_up {
            format!("put off the choice: let `{name}` repeat at the start of its alternative, and not at the end")
        } else if rule.is_made_up {
            "put off the choice: let the list take in the tokens that follow it, or end it with a token of its own"
                .into()
        } else {
            format!("put off the choice, by writing out `{name}` where it is used")
        }
    }
}
