[
  (block)
  (array)
  (heredoc)
  (multiline_string)
  (multiline_raw_string)
] @fold
