[(block) (array)] @indent

(block "}" @outdent)
(array "]" @outdent)
