//! The native syntax of HCL, in which Terraform is written. It follows HashiCorp's "HCL Native Syntax Specification".

lr_macros::grammar! {
    #[syntax(ast)]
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

    pub file { (items:item Newline)* }
    item { attribute, block }
    attribute { name:Name "=" value:expression }
    block { kind:Name labels:label* "{" (Newline (items:item Newline)* | items:short_item)? "}" }
    label { Name, String, Quote Chars* Unquote }

    #[node(Item)]
    short_item { attribute }

    #[label("an expression")]
    expression {
        term,
        #[prec(UNARY)] Unary = op:("-" | "!") operand:expression,
        Binary = left:expression op:("*" | "/" | "%" | "+" | "-") right:expression,
        Binary = left:expression op:("<" | "<=" | ">" | ">=" | "==" | "!=" | "&&" | "||") right:expression,
        Conditional = condition:expression "?" yes:expression ":" no:expression,
    }

    #[node(Expression)]
    term {
        Variable = name:Name,
        Literal = (Number | String),
        Template = (Quote parts:part<Chars>* Unquote | Heredoc parts:part<Text>* HeredocEnd),
        Tuple = "[" items:sep_trailing<expression, ","> "]",
        Object = "{" Newline? members:sep_trailing<member, ("," Newline? | Newline)> "}",
        For = "[" each:each ":" value:expression ("if" filter:expression)? "]",
        For = ForBrace each:each ":" key:expression "=>" value:expression group:"..."? ("if" filter:expression)? "}",
        Call = path:sep1<Name, "::"> "(" (arguments:sep1<expression, ","> ("," | spread:"...")?)? ")",
        Parenthesized = "(" inner:expression ")",
        Index = of:term "[" (index:expression | "*") "]",
        Access = of:term "." name:(Name | Number | "*"),
    }

    member { key:expression ("=" | ":") value:expression }
    each { "for" (key:Name ",")? value:Name "in" collection:expression }

    part<T> {
        Plain = T,
        Interpolated = Interpolation value:expression ("}" | "~}"),
        If = directive<("if" condition:expression)> yes:part<T>* (directive<"else"> no:part<T>*)? directive<"endif">,
        Loop = directive<(each:each)> body:part<T>* directive<"endfor">,
    }
    #[inline]
    directive<X> { Directive X ("}" | "~}") }
}
