(comment) @comment

(level) @punctuation.special
(section name: (name) @module)
(field name: (name) @property)
(template name: (name) @function)
(insert name: (name) @function)
(type) @type.builtin

[(schema) (end) "@template" "@insert"] @keyword

[(text) (string)] @string
[(number) (count) (version)] @number
(reference) @variable

["=" ":=" ":"] @operator
(binary_expression operator: _ @operator)
(item "-" @punctuation.special)
["[" "]" "(" ")"] @punctuation.bracket
