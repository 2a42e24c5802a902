// The grammar of examples/lua, for lrpar. Its conflicts are on "(", and shift.
%start block
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right "not" "#"
%right "^"
%%
block: | retstat | stats | stats retstat;
stats: stat | stats stat;
stat: ";" | vars "=" exps | call | "::" "Name" "::" | "break" | "goto" "Name"
    | "do" block "end" | "while" exp "do" block "end" | "repeat" block "until" exp
    | "if" branches "end" | "if" branches "else" block "end"
    | "for" "Name" "=" exp "," exp "do" block "end" | "for" "Name" "=" exp "," exp "," exp "do" block "end"
    | "for" names "in" exps "do" block "end"
    | "function" path body | "function" path ":" "Name" body | "local" "function" "Name" body
    | "local" locals | "local" locals "=" exps;
branches: exp "then" block | branches "elseif" exp "then" block;
path: "Name" | path "." "Name";
names: "Name" | names "," "Name";
locals: local | locals "," local;
local: "Name" | "Name" "<" "const" ">" | "Name" "<" "close" ">";
retstat: "return" | "return" ";" | "return" exps | "return" exps ";";
vars: var | vars "," var;
var: "Name"
    | var "[" exp "]" | call "[" exp "]" | "(" exp ")" "[" exp "]"
    | var "." "Name" | call "." "Name" | "(" exp ")" "." "Name";
exps: exp | exps "," exp;
exp: "nil" | "false" | "true" | "Numeral" | string | "..." | "function" body | var | call | "(" exp ")" | table
    | exp "+" exp | exp "-" exp | exp "*" exp | exp "/" exp | exp "^" exp | exp "%" exp | exp "//" exp
    | exp "&" exp | exp "~" exp | exp "|" exp | exp ">>" exp | exp "<<" exp
    | exp "<" exp | exp "<=" exp | exp ">" exp | exp ">=" exp | exp "==" exp | exp "~=" exp
    | exp "and" exp | exp "or" exp | exp ".." exp
    | "-" exp %prec "not" | "~" exp %prec "not" | "not" exp | "#" exp;
call: var args | call args | "(" exp ")" args
    | var ":" "Name" args | call ":" "Name" args | "(" exp ")" ":" "Name" args;
args: "(" ")" | "(" exps ")" | table | string;
body: "(" parameters ")" block "end";
parameters: | "..." | names | names "," "...";
table: "{" "}" | "{" fields "}" | "{" fields separator "}";
fields: field | fields separator field;
separator: "," | ";";
field: "[" exp "]" "=" exp | "Name" "=" exp | exp;
string: "ShortString" | "LongString";
