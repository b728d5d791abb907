/** The MOTLY grammar, for `Parser.setLanguage`, and its queries. */
declare const motly: {
  name: string;
  language: unknown;
  nodeTypeInfo: object[];
  HIGHLIGHTS_QUERY: string;
  INJECTIONS_QUERY: string;
  INDENTS_QUERY: string;
  FOLDS_QUERY: string;
  TEXTOBJECTS_QUERY: string;
  TAGS_QUERY: string;
};

export = motly;
