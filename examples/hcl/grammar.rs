//! The native syntax of HCL, in which Terraform is written. It follows HashiCorp's "HCL Native Syntax Specification".

lr_macros::grammar! {
    /// It has no actions, so call `tree`.
    pub grammar Hcl;

    tokens {
        let name = r"[_\p{ID_Start}][-\p{ID_Continue}]*",
        let space = r"([ \t\n]|\r\n)+",
        let comment = r"(#|//)[^\n]*",
        let blank = r"(?&space)|(?&comment)\n|/\*([^*]|\*+[^*/])*\*+/",

        skip r"(?&space)",
        skip Comment = r"(?&comment)",
        #[joins] #[until("*/")] skip InlineComment = "/*",

        #[label("a name")] Name = r"(?&name)",
        #[label("a number")] Number = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        soft "for" "in" "if" "else" "endif" "endfor",

        // Every brace enters a mode, so that the one which ends `${` finds the template again.
        #[enter(Main)] "{",
        #[enter(Main)] #[before(r"(?&blank)*for[^-\p{ID_Continue}]")] soft ForBrace = "{",
        #[leave] "}" "~}",

        let character = r#"[^"\\\r\n$%]|\\([nrt"\\]|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})"#,
        #[label("a string")] String = r#""(?&character)*""#,
        #[label("a string")] #[enter(Quoted)] Quote = r#""(?&character)*"#,
        #[label("a heredoc")] #[enter(Lines)] Heredoc = r"<<-?(?<tag>(?&name))\r?\n",

        let sign = r"[$%]|\$\$\{|%%\{",
        mode Template {
            #[label("`${`")] #[enter(Main)] Interpolation = r"\$\{~?",
            #[label("`%{`")] #[enter(Main)] Directive = r"%\{~?",
        }
        mode Quoted: Template {
            #[label("text")] Chars = r"(?&character)+|(?&sign)",
            #[leave] Unquote = "\"",
            #[label("the end of the line")] _Break = r"\r?\n",
        }
        mode Lines: Template {
            #[label("text")] Text = r"[^\r\n$%]+|[\r\n]|(?&sign)",
            #[label("the end of the heredoc")] #[line_start] #[not_before(r"[^\r\n]")] #[leave]
            HeredocEnd = r"[ \t]*\k<tag>",
        }

        layout {
            newline Newline;
            brackets "(" ")", "[" "]", ForBrace "}", Interpolation "}", Directive "~}";
            blocks "{" "}";
        }
    }

    precedence {
        right "?" ":";
        left "||";
        left "&&";
        left "==" "!=";
        left "<" "<=" ">" ">=";
        left "+" "-";
        left "*" "/" "%";
        right UNARY;
    }

    pub file { item* }

    #[inline]
    item { (attribute | block) Newline }

    attribute { name:Name "=" value:expression }
    block { kind:Name label* "{" (Newline item* | attribute)? "}" }
    label { Name, String, Quote Chars* Unquote }

    #[label("an expression")]
    expression {
        term,
        #[prec(UNARY)] ("-" | "!") expression,
        expression ("*" | "/" | "%" | "+" | "-") expression,
        expression ("<" | "<=" | ">" | ">=" | "==" | "!=" | "&&" | "||") expression,
        expression "?" expression ":" expression,
    }

    term {
        Name,
        Number,
        string,
        heredoc,
        tuple,
        object,
        call,
        "(" expression ")",
        term "[" (expression | "*") "]",
        term "." (Name | Number | "*"),
    }

    call { sep1<Name, "::"> "(" (sep1<expression, ","> ("," | "...")?)? ")" }

    tuple { "[" sep_trailing<expression, ","> "]", "[" each ":" expression ("if" expression)? "]" }

    object {
        "{" Newline? sep_trailing<member, ("," Newline? | Newline)> "}",
        ForBrace each ":" expression "=>" expression "..."? ("if" expression)? "}",
    }

    member { key:expression ("=" | ":") value:expression }
    each { "for" Name ("," Name)? "in" expression }

    string { String, Quote part<Chars>* Unquote }
    heredoc { Heredoc part<Text>* HeredocEnd }

    #[inline]
    part<T> { T, interpolation, if_directive<T>, for_directive<T> }

    interpolation { Interpolation expression ("}" | "~}") }
    if_directive<T> { directive<("if" expression)> part<T>* (directive<"else"> part<T>*)? directive<"endif"> }
    for_directive<T> { directive<each> part<T>* directive<"endfor"> }
    directive<X> { Directive X ("}" | "~}") }
}
