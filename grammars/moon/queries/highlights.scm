(comment) @comment

(name) @property
(variable) @variable

[(bare_string) (string) (heredoc)] @string
(boolean) @boolean
[(integer) (float) (imaginary) (duration)] @number

[":" ";"] @punctuation.delimiter
["[" "]" "{" "}"] @punctuation.bracket

[(unexpected) (malformed)] @error
