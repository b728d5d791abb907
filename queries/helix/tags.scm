; The outline, for Helix and for tools that read tree-sitter tags.
(replacement name: (_) @name) @definition.module
(merge name: (_) @name) @definition.module
(assignment name: (_) @name) @definition.constant
(flag name: (_) @name) @definition.constant
