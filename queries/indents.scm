[(block) (array)] @indent.begin

(block "}" @indent.branch @indent.end)
(array "]" @indent.branch @indent.end)

; White space in these is data.
[(multiline_string) (multiline_raw_string) (heredoc_body)] @indent.auto
