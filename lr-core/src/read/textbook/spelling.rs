//! The plain symbol behind each typographic, LaTeX and HTML spelling.

/// Commands that stand for a character, each followed by it. HTML's entities mostly have the same names.
const NAMED: &str = "to → rightarrow → longrightarrow → Rightarrow ⇒ Longrightarrow ⇒ implies ⇒ mapsto → gets ← \
    leftarrow ← leftrightarrow ↔ rarr → Coloneqq ⩴ coloneqq ≔ mid | vert | textbar | lvert | rvert | \
    epsilon ε varepsilon ε alpha α beta β gamma γ delta δ zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν \
    xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ \
    Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω ast * star * times × cdot · div ÷ pm ± circ ∘ bullet • oplus ⊕ otimes ⊗ \
    land ∧ wedge ∧ lor ∨ vee ∨ neg ¬ lnot ¬ cup ∪ cap ∩ in ∈ emptyset ∅ varnothing ∅ forall ∀ exists ∃ top ⊤ \
    bot ⊥ vdash ⊢ dashv ⊣ uparrow ↑ downarrow ↓ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ equiv ≡ sim ~ lt < gt > \
    textless < textgreater > langle ⟨ rangle ⟩ lbrace { rbrace } lbrack [ rbrack ] lparen ( rparen ) colon : \
    prime ' backslash \\ textbackslash \\ dots … ldots … cdots … amp & quot \"";

/// Commands whose argument is a name.
pub const FONTS: &str = "text textbf textit texttt textrm textsf textsc emph mathbf mathit mathtt mathrm mathsf \
    mathcal boldsymbol bm mbox operatorname underline";

/// Commands that only lay text out.
pub const LAYOUT: &str = "quad qquad left right big Big bigm middle displaystyle nonumber notag item noindent \
    hline bf it tt rm";

/// The character that `\name` or `&name;` stands for.
pub fn named(name: &str) -> Option<char> {
    let mut words = NAMED.split(' ');
    std::iter::from_fn(|| words.next().zip(words.next())).find(|&(key, _)| key == name)?.1.parse().ok()
}

/// Whether `c` takes no room.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
        || matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

/// The digit or letter that `c` is a subscript of.
pub fn subscript(c: char) -> Option<char> {
    "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₙ".chars().zip("0123456789ijkn".chars()).find(|&(low, _)| low == c).map(|(_, plain)| plain)
}

/// The character that a keyboard has for `c`, or the usual one of several that look alike.
pub fn plain(c: char) -> char {
    let code: u32 = c.into();
    let shifted = |first: char, offset: u32| -> char { char::from_u32(u32::from(first) + offset).unwrap_or(c) };
    match c {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '∗' | '⋆' => '*',
        '⋅' => '·',
        '′' | '’' | '‘' | 'ʹ' | 'ʼ' | '´' => '\'',
        '“' | '”' | '„' => '"',
        '∣' | '│' | '¦' | 'ǀ' => '|',
        '〈' | '\u{2329}' => '⟨',
        '〉' | '\u{232a}' => '⟩',
        // The private-use characters are those of the Symbol and Wingdings fonts, which slides are fond of.
        'ϵ' | 'ɛ' | 'Ɛ' | 'ℇ' | '𝜀' | '𝜖' | '𝛆' | '𝜺' | '\u{f065}' => 'ε',
        '𝜆' | '\u{f06c}' => 'λ',
        '⟶' | '➔' | '➝' | '➞' | '➜' | '⭢' | '🡒' | '🡪' | '↦' | '\u{f0ae}' | '\u{f0e0}' => '→',
        '⟹' => '⇒',
        'ℎ' => 'h',
        '！'..='～' => shifted('!', code - 0xff01),
        // Thirteen mathematical alphabets of 52 letters each.
        '\u{1d400}'..='\u{1d6a3}' => match (code - 0x1d400) % 52 {
            upper @ ..26 => shifted('A', upper),
            lower => shifted('a', lower - 26),
        },
        _ => c,
    }
}
