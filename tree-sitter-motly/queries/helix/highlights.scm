; No two patterns capture the same node, so the order of matches does not matter.

(comment) @comment.line

[
  (shebang)
  (directive)
] @keyword.directive

(assignment name: [(key) @variable.other.member (path (key) @variable.other.member)])
(replacement name: [(key) @variable.other.member (path (key) @variable.other.member)])
(merge name: [(key) @variable.other.member (path (key) @variable.other.member)])
(ERROR (key) @variable.other.member)
(flag name: [(key) @attribute (path (key) @attribute)])

(deletion "-" @keyword.operator)
(deletion name: [(key) @keyword.operator (path (key) @keyword.operator)])
(clear) @keyword.operator

(reference ["$" (ancestor) (key)] @label)
(index) @constant.numeric

(env ["@env." (key)] @constant)

(bare_string) @string.special.symbol

[
  (string)
  (raw_string)
  (multiline_string)
  (multiline_raw_string)
  (heredoc_body)
] @string

(escape_sequence) @constant.character.escape

(number) @constant.numeric
(date) @string.special
(boolean) @constant.builtin.boolean
(none) @constant.builtin

["=" ":=" ":"] @operator
["," "."] @punctuation.delimiter
["{" "}" "[" "]"] @punctuation.bracket
["<<<" ">>>"] @punctuation.special
