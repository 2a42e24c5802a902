//! Any text, made to stay text on a terminal and in each format that `lr` writes. LaTeX needs no package for it.

/// The commands for `α` to `ω`.
const GREEK: &str = "\\alpha \\beta \\gamma \\delta \\varepsilon \\zeta \\eta \\theta \\iota \\kappa \\lambda \\mu \\nu \\xi o \
    \\pi \\rho \\varsigma \\sigma \\tau \\upsilon \\varphi \\chi \\psi \\omega";

/// Other characters that LaTeX has in math mode, each followed by its command.
const MATH: &str = "<< >> || *\\ast \\\\backslash {\\{ }\\} ~\\sim •\\bullet ·\\cdot →\\rightarrow ←\\leftarrow ↔\\leftrightarrow \
    ⇒\\Rightarrow ⇔\\Leftrightarrow ↑\\uparrow ↓\\downarrow ϵ\\epsilon ϕ\\phi Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi \
    Σ\\Sigma Φ\\Phi Ψ\\Psi Ω\\Omega ∅\\emptyset ∈\\in ∉\\notin ∪\\cup ∩\\cap ∧\\wedge ∨\\vee ¬\\neg ×\\times ÷\\div ±\\pm ≤\\leq \
    ≥\\geq ≠\\neq ≡\\equiv ⊂\\subset ⊆\\subseteq ⊢\\vdash ⊣\\dashv ⊥\\bot ⊤\\top ∀\\forall ∃\\exists ∘\\circ ⊕\\oplus \
    ⊗\\otimes ∞\\infty ⟨\\langle ⟩\\rangle …\\ldots †\\dagger −- ∗\\ast ′' │| ├\\vdash └\\lfloor ─-";

/// `text` with its control characters spelled out, so that it stays on one line and sets no colour.
pub fn visible(text: &str) -> String {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let mut shown: String = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    shown
}

/// `text` for a table's cell or the inside of a line.
pub fn markdown(text: &str) -> String {
    let mut escaped: String = String::with_capacity(text.len());
    for character in visible(text).chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// `text` for the start of a line, where it must not open a list either.
pub fn markdown_line(text: &str) -> String {
    let mut escaped: String = markdown(text.trim_start());
    let digits: usize = escaped.bytes().take_while(u8::is_ascii_digit).count();
    if escaped[digits..].starts_with(if digits == 0 { ['-', '+'] } else { ['.', ')'] }) {
        escaped.insert(digits, '\\');
    }
    escaped
}

/// `text` for LaTeX's text mode. A character that its standard fonts lack is shown as its code point.
pub fn latex(text: &str) -> String {
    let mut escaped: String = String::with_capacity(text.len());
    for character in visible(text).chars() {
        match character {
            '&' | '%' | '#' | '_' => escaped.extend(['\\', character]),
            // The roman font has other glyphs in these places, and `\$` needs a font that small installations lack.
            '"' | '^' | '$' => escaped += &format!("\\texttt{{\\char{}}}", u32::from(character)),
            '\'' => escaped += "\\texttt{\\char13}",
            '`' => escaped += "\\texttt{\\char18}",
            // Braces keep `--` from becoming a dash, and `[` from becoming an argument of the `\\` before it.
            '-' | '[' => escaped.extend(['{', character, '}']),
            'Ð' | 'Þ' | 'ð' | 'þ' => escaped += &code_point(character),
            _ if character.is_ascii_alphanumeric() || character == ' ' => escaped.push(character),
            _ => match math(character) {
                Some(command) => escaped.extend(["\\(", command, "\\)"]),
                None if character.is_ascii() || ('À'..='ÿ').contains(&character) => escaped.push(character),
                None => escaped += &code_point(character),
            },
        }
    }
    escaped
}

fn math(character: char) -> Option<&'static str> {
    match character {
        ',' | '(' | ')' | '.' => None,
        'α'..='ω' => GREEK.split(' ').nth(character as usize - 'α' as usize),
        _ => MATH.split(' ').find_map(|entry| entry.strip_prefix(character)),
    }
}

fn code_point(character: char) -> String {
    format!("\\texttt{{<U+{:04X}>}}", u32::from(character))
}

/// For XML or HTML, in an element or a quoted attribute.
pub fn xml(text: &str) -> String {
    let text: String = visible(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// For a quoted label of DOT, in which Graphviz reads entities too.
pub fn dot(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// For a quoted label of Mermaid, which would read HTML, Markdown, `$$` and `fa:` there.
pub fn mermaid(text: &str) -> String {
    // A word joiner takes no room. It parts the pairs that Mermaid acts on even after it has decoded the label.
    const JOINER: &str = "#8288;";
    let mut escaped: String = String::with_capacity(text.len());
    let mut previous: char = ' ';
    for character in visible(text).chars() {
        if matches!((previous, character), ('\\', 'n') | ('$', '$') | (':', 'f') | ('ﬂ', '°') | ('¶', 'ß')) {
            escaped += JOINER;
        }
        // `direction LR` anywhere in a line is a statement.
        if character.is_ascii_punctuation() || character.is_whitespace() && escaped.ends_with("direction") {
            escaped += &format!("#{};", u32::from(character));
        } else {
            escaped.push(character);
        }
        previous = character;
    }
    escaped
}
