(comment) @comment

[(string) (verbatim_string) (raw_string)] @string
(character) @character
(number) @number
(boolean) @boolean
(nil) @constant.builtin
(keyword) @property
(operator) @operator
(member) @function.method
(type) @type
(symbol) @variable

(list . (symbol) @function.call)

((list . (symbol) @keyword)
  (#any-of? @keyword
    "defun" "defmacro" "defvar" "defconstant" "defalias" "import" "let" "with" "use" "set"
    "increment" "dotimes" "map" "carry" "while" "if" "cond" "whennil" "coalesce" "and" "or"))

["(" ")" "[" "]"] @punctuation.bracket

[(invalid_atom) (stray_closer) (unclosed_string) (unclosed_raw_string)] @error
