(comment) @comment
(fence) @markup.raw.block

["@text" "@data" "@var" "@path" "@define" "@run" "@embed" "@api" "@call"] @keyword
["@import" "from" "as" "under"] @keyword

[(name) (imported_name) (embedded_name) (alias)] @variable
[(variable) (variable_key) (outdated_variable) (path_variable)] @variable
(define_directive (name) @function)
[(command_call) (endpoint)] @function.call
(parameter) @variable.parameter
[(key) (field) (option)] @property
[(schema) (language)] @type

[(string) (template)] @string
[(path) (route)] @string.special.path
[(command) (arguments)] @string.special
[(heading) (heading_level)] @markup.heading
(number) @number
(boolean) @boolean
(null) @constant.builtin

["=" "++" (wildcard)] @operator
["," ":"] @punctuation.delimiter
["(" ")" "[" "]" "{" "}" "{{" "}}"] @punctuation.bracket

[(bare_word) (unclosed) (unclosed_fence)] @error
