[(replacement) (merge) (flag) (deletion)] @entry.around
(assignment value: (_) @entry.inside) @entry.around

(_ properties: (block (_)* @class.inside)) @class.around

(array ((_) @parameter.inside . ","? @parameter.around) @parameter.around)

(comment) @comment.inside
(comment)+ @comment.around
