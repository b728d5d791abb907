; The outline, for Neovim's aerial.nvim.
([(replacement name: (_) @name) (merge name: (_) @name)] @symbol
  (#set! "kind" "Object"))

([(assignment name: (_) @name) (flag name: (_) @name)] @symbol
  (#set! "kind" "Property"))
