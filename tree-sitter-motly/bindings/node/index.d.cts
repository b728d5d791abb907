interface NodeType {
  type: string;
  named: boolean;
}

interface Children {
  multiple: boolean;
  required: boolean;
  types: NodeType[];
}

type NodeInfo = NodeType & ({ subtypes: NodeType[] } | { fields: Record<string, Children>; children: Children[] });

/** The MOTLY grammar, for `Parser.setLanguage`, and its queries. */
declare const motly: {
  name: string;
  language: unknown;
  nodeTypeInfo: NodeInfo[];
  HIGHLIGHTS_QUERY: string;
  INJECTIONS_QUERY: string;
  INDENTS_QUERY: string;
  FOLDS_QUERY: string;
  TEXTOBJECTS_QUERY: string;
  TAGS_QUERY: string;
};

export = motly;
