// The part of Jerboa's expression language, which is Java with orbits added, that can be translated.
// The trees built here are typed in src/jerboa/java.ts.
{{
  function chain(head, tail) {
    return tail.reduce((left, [operator, right]) => ({ kind: "operator", operator, operands: [left, right] }), head);
  }
}}

Body = _ statements:(@Statement _ / ";" _ { return null; })* { return statements.filter(Boolean); }

Statement
  = "@print" _ "(" ("\"" ([^"\\] / "\\" .)* "\"" / [^";])* End { return null; }
  / "return" B _ value:Expression End { return { kind: "return", value }; }
  / type:Dotted _ name:Name _ "=" _ value:Expression End { return { kind: "assign", type, name, value }; }
  / name:Name _ "=" !"=" _ value:Expression End { return { kind: "assign", type: null, name, value }; }
  / value:Expression End { return { kind: "do", value }; }

End = _ (";" / !.)

Expression
  = head:Or tail:(_ "?" _ @Expression _ ":" _ @Expression)?
    { return tail ? { kind: "operator", operator: "?", operands: [head, ...tail] } : head; }

Or = head:And tail:(_ @"||" _ @And)* { return chain(head, tail); }
And = head:Comparison tail:(_ @"&&" _ @Comparison)* { return chain(head, tail); }
Comparison = head:Sum tail:(_ @("==" / "!=" / "<=" / ">=" / "<" / ">") _ @Sum)|..1| { return chain(head, tail); }
Sum = head:Product tail:(_ @[+-] _ @Product)* { return chain(head, tail); }
Product = head:Unary tail:(_ @[*/] _ @Unary)* { return chain(head, tail); }

Unary
  = operator:[!-] _ operand:Unary { return { kind: "operator", operator, operands: [operand] }; }
  / "(" _ ("float" / "double") _ ")" _ operand:Unary { return { kind: "operator", operator: "real", operands: [operand] }; }
  / head:Primary steps:(_ @Step)* { return steps.reduce((of, step) => ({ ...step, of }), head); }

Step
  = ("." / "::") _ name:Name args:(_ @Arguments)? { return { kind: "member", name, args }; }
  / "@" _ label:[0-3] { return { kind: "neighbour", label }; }

Primary
  = digits:$(([0-9]+ ("." [0-9]*)? / "." [0-9]+) ([eE] [+-]? [0-9]+)?) suffix:[fFdD]? B
    { return { kind: "number", value: Number(digits), isReal: !!suffix || /\D/.test(digits) }; }
  / "\"" text:$[^"\\\r\n\ufffd]* "\"" { return { kind: "string", text }; }
  / "new" B _ type:Dotted _ args:Arguments { return { kind: "new", type, args }; }
  / "<" _ labels:[0-3]|.., _ "," _| _ ">" _ "_" embedding:Name _ "(" _ of:Expression _ ")"
    { return { kind: "collect", labels, embedding, of }; }
  / name:Name { return { kind: "name", name }; }
  / "(" _ @Expression _ ")"

Arguments = "(" _ @Expression|.., _ "," _| _ ")"
Dotted = $Name|1.., "."|
Name = $([\p{L}_$] [\p{L}0-9_$]*)
B = ![\p{L}0-9_$]
_ = ([ \t\r\n] / "//" [^\r\n]* / "/*" (!"*/" .)* "*/")*
