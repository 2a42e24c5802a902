//! Random grammars, and inputs for them.

use lr_core::__private::*;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % bound as u64) as usize
    }

    /// A grammar of up to `size` terminals and nonterminals. It may have cycles, and empty or endless rules.
    pub fn draft(&mut self, size: usize, precedence: bool) -> Draft {
        let (terminals, nonterminals) = (2 + self.below(size - 1), 1 + self.below(size));
        let mut draft = Draft { entries: vec![NonterminalId(0)], ..Draft::default() };
        let kinds = [Associativity::Left, Associativity::Right, Associativity::Nonassoc, Associativity::Level];
        let levels: Vec<_> = (0..3).map(|_| kinds[self.below(4)]).collect();
        for index in 0..terminals {
            let name = format!("t{index}");
            let level = self.below(4);
            let ranked = precedence && level < 3;
            let precedence = ranked.then_some(draft.precedences.len());
            if ranked {
                let place = Place::new(index, index + 1);
                draft.precedences.push(Precedence { name: name.clone(), place, level, associativity: levels[level] });
            }
            draft.terminals.push(Terminal { name, precedence, ..Terminal::default() });
        }
        for lhs in 0..nonterminals {
            draft.nonterminals.push(Nonterminal { name: format!("n{lhs}"), ..Nonterminal::default() });
            for _ in 0..=self.below(4) {
                let length = [0, 1, 1, 1, 2, 2, 3, 3, 4][self.below(9)];
                let symbol = |_| match self.below(2) {
                    0 => Symbol::Terminal(TerminalId::new(self.below(terminals))),
                    _ => Symbol::Nonterminal(NonterminalId::new(self.below(nonterminals))),
                };
                let place = Place::new(100 + draft.productions.len(), 101 + draft.productions.len());
                let mut production = Production::new(NonterminalId::new(lhs), (0..length).map(symbol).collect(), place);
                if !draft.precedences.is_empty() && self.below(4) == 0 {
                    production.precedence = Some(self.below(draft.precedences.len()));
                    production.names_precedence = true;
                }
                draft.productions.push(production);
            }
        }
        draft
    }

    pub fn grammar(&mut self, size: usize, precedence: bool) -> Grammar {
        loop {
            let draft = self.draft(size, precedence);
            if let Some(grammar) = draft.finish(&draft.usefulness()) {
                return grammar;
            }
        }
    }

    /// Mostly what `table` can shift, so that inputs go deep; now and then a token that it cannot.
    pub fn input(&mut self, grammar: &Grammar, table: &Table) -> Vec<TerminalId> {
        let mut parser = Interpreter::new(grammar, table, 0);
        let mut input = Vec::new();
        let all = || (0..grammar.end().0).map(TerminalId);
        while input.len() < 12 && !(parser.accepts(grammar.end()) && self.below(3) == 0) {
            let careless = self.below(12) == 0;
            let choices: Vec<_> = all().filter(|&terminal| careless || parser.accepts(terminal)).collect();
            let Some(&terminal) = choices.get(self.below(choices.len().max(1))) else { break };
            input.push(terminal);
            if !matches!(parser.feed(terminal), Some(Action::Shift(_))) {
                break;
            }
        }
        input
    }
}
