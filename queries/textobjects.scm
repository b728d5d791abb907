[(assignment) (replacement) (merge) (flag) (deletion)] @statement.outer

(assignment name: (_) @assignment.lhs value: (_) @assignment.rhs @assignment.inner) @assignment.outer

(block) @block.outer
(block (_)+ @block.inner)

(array (_) @parameter.inner)

(comment) @comment.outer
