//! Reads the plain Yacc of the corpus, which has no code and no comments, and has space between all its words.

/// A grammar, in the words of its file.
#[derive(Default)]
pub struct Yacc<'t> {
    /// Those that some production has, in order of declaration and then of use.
    pub terminals: Vec<&'t str>,
    /// Loosest first. Each is a directive, such as `%left`, and then its names.
    pub levels: Vec<Vec<&'t str>>,
    pub start: &'t str,
    pub productions: Vec<Production<'t>>,
}

#[derive(Default)]
pub struct Production<'t> {
    pub lhs: &'t str,
    pub rhs: Vec<&'t str>,
    /// What `%prec` names.
    pub precedence: Option<&'t str>,
}

impl<'t> Yacc<'t> {
    /// `None` if the text has another form.
    pub fn read(text: &'t str) -> Option<Self> {
        let mut sections = text.split("\n%%");
        let mut yacc = Yacc::default();
        let mut names: Vec<&str> = Vec::new();
        for line in sections.next()?.lines() {
            let words: Vec<&str> = line.split_whitespace().collect();
            match words[..] {
                [] => {}
                ["%token", name] => names.push(name),
                ["%start", name] => yacc.start = name,
                ["%left" | "%right" | "%nonassoc", ..] => yacc.levels.push(words),
                _ => return None,
            }
        }
        let mut words = sections.next()?.split_whitespace();
        while let Some(lhs) = words.next() {
            words.next().filter(|&word| word == ":")?;
            yacc.productions.push(Production { lhs, ..Production::default() });
            loop {
                match words.next()? {
                    ";" => break,
                    "%empty" => {}
                    "|" => yacc.productions.push(Production { lhs, ..Production::default() }),
                    "%prec" => yacc.productions.last_mut()?.precedence = Some(words.next()?),
                    symbol => yacc.productions.last_mut()?.rhs.push(symbol),
                }
            }
        }
        let used: Vec<&str> = yacc.productions.iter().flat_map(|production| &production.rhs).copied().collect();
        names.retain(|name| used.contains(name));
        for &literal in used.iter().filter(|name| name.starts_with('\'')) {
            if !names.contains(&literal) {
                names.push(literal);
            }
        }
        yacc.terminals = names;
        Some(yacc)
    }

    /// The number of a terminal, which is the `kind` of its tokens.
    pub fn kind(&self, name: &str) -> Option<usize> {
        self.terminals.iter().position(|&terminal| terminal == name)
    }
}
