; No two patterns capture the same node, so the order of matches does not matter.

(comment) @comment

[
  (shebang)
  (directive)
] @keyword.directive

(assignment name: [(key) @property (path (key) @property)])
(replacement name: [(key) @property (path (key) @property)])
(merge name: [(key) @property (path (key) @property)])
(ERROR (key) @property)
(flag name: [(key) @attribute (path (key) @attribute)])

(deletion "-" @keyword)
(deletion name: [(key) @keyword (path (key) @keyword)])
(clear) @keyword

(reference ["$" (ancestor) (key)] @label)
(index) @number

(env ["@env." (key)] @constant)

(bare_string) @string.special.symbol

[
  (string)
  (raw_string)
  (multiline_string)
  (multiline_raw_string)
  (heredoc_body)
] @string

(escape_sequence) @string.escape

(number) @number
(date) @string.special
(boolean) @boolean
(none) @constant.builtin

["=" ":=" ":"] @operator
["," "."] @punctuation.delimiter
["{" "}" "[" "]"] @punctuation.bracket
["<<<" ">>>"] @punctuation.special
