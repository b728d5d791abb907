[
  (assignment name: (_) @name)
  (replacement name: (_) @name)
  (merge name: (_) @name)
  (flag name: (_) @name)
] @item
