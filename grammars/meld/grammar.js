/**
 * @file Meld grammar for tree-sitter
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

// Every text has a tree. Where a directive cannot go on, an empty `missing` node ends it, and the
// next line is read afresh.

const NAME = /[A-Za-z_][A-Za-z0-9_]*/;
const LINE_BREAK = /\r\n|\r|\n/;
const QUOTED = /"[^"\r\n]*"|'[^'\r\n]*'|`[^`\r\n]*`/;
// A colon makes it an object in double braces, unless it is in an index or a format.
const VARIABLE_PART = choice(
  /[^{}:\r\n]/,
  /\{\{[^{}:\r\n]*\}\}/,
  seq("[", QUOTED, "]"),
  />>\([^(){}\r\n]*\)/,
);
const ARGUMENTS = seq(
  "(",
  repeat(choice(QUOTED, /[^()"'`\r\n]/, /\([^()\r\n]*\)/)),
  ")",
);

/**
 * The rules in order, or else `missing`.
 *
 * @param {GrammarSymbols<string>} $
 * @param {...RuleOrLiteral} rules
 * @returns {Rule}
 */
function expect($, ...rules) {
  return choice(rules.length > 1 ? seq(...rules) : rules[0], $.missing);
}

/**
 * @param {GrammarSymbols<string>} $
 * @param {RuleOrLiteral} value
 * @returns {Rule}
 */
function assigned($, value) {
  return expect($, "=", optional($._breaks), expect($, field("value", value)));
}

/**
 * Items with commas between them, over any number of lines.
 *
 * @param {GrammarSymbols<string>} $
 * @param {RuleOrLiteral} open
 * @param {RuleOrLiteral} item
 * @param {RuleOrLiteral} close
 * @returns {Rule}
 */
function listOf($, open, item, close) {
  const breaks = optional($._breaks);
  return seq(
    open,
    breaks,
    repeat(seq(item, breaks, ",", breaks)),
    optional(seq(item, breaks)),
    expect($, close),
  );
}

/**
 * A keyword that needs a blank after it, so that it is not the start of a longer word.
 *
 * @param {string} word
 * @returns {Rule}
 */
function spaced(word) {
  return alias(token(seq(word, /[ \t]/)), word);
}

export default grammar({
  name: "meld",

  extras: () => [/[ \t]/],

  // The scanner never produces `_never`. See `scanner.c`.
  externals: ($) => [
    $.fence,
    $.unclosed_fence,
    $.string,
    $.template,
    $.path,
    $._import_path,
    $.command,
    $.unclosed,
    $._never,
  ],

  inline: ($) => [$._line, $._directive, $._operand, $._text, $._data],

  rules: {
    document: ($) =>
      seq(
        repeat(
          choice(
            seq(optional($._line), $._line_break),
            seq($._directive, $._directive_break),
          ),
        ),
        optional(choice($._line, $._directive)),
      ),

    _line: ($) => choice($.comment, $.fence, $.unclosed_fence, $.prose),

    comment: () => token.immediate(/>> [^\r\n]*/),

    prose: ($) => {
      const variable = alias($._prose_variable, $.variable);
      return seq(
        choice($._prose_start, $.unknown_directive, variable),
        repeat(choice($._prose_text, variable)),
      );
    },
    _prose_start: () => token.immediate(/[@>{]|[^@>{\r\n][^{\r\n]*/),
    _prose_text: () => token.immediate(/\{|[^{\r\n]+/),
    _prose_variable: () => token.immediate(/\{\{[^{}\r\n]+\}\}/),
    unknown_directive: () => token.immediate(/@[a-z][A-Za-z0-9_-]*/),

    _directive: ($) =>
      seq(
        choice(
          $.text_directive,
          $.data_directive,
          $.path_directive,
          $.define_directive,
          $.run_directive,
          $.embed_directive,
          $.import_directive,
          $.api_directive,
          $.call_directive,
        ),
        optional($.trailing_text),
      ),

    text_directive: ($) =>
      seq(token.immediate("@text"), expect($, $.name, assigned($, $._text))),

    path_directive: ($) =>
      seq(token.immediate("@path"), expect($, $.name, assigned($, $._text))),

    data_directive: ($) =>
      seq(
        choice(token.immediate("@data"), token.immediate("@var")),
        expect(
          $,
          $.name,
          optional(seq(":", expect($, alias($.name, $.schema)))),
          assigned($, $._data),
        ),
      ),

    define_directive: ($) =>
      seq(
        token.immediate("@define"),
        expect(
          $,
          $.name,
          optional($.field),
          optional($.parameters),
          assigned($, $._text),
        ),
      ),
    parameters: ($) => listOf($, "(", alias($.name, $.parameter), ")"),

    api_directive: ($) =>
      seq(
        token.immediate("@api"),
        expect($, $.name, optional($.field), assigned($, $._data)),
      ),

    call_directive: ($) => seq(token.immediate("@call"), $._request),
    call: ($) => seq("@call", $._request),
    _request: ($) =>
      expect(
        $,
        $.endpoint,
        optional(choice(alias($.path, $.route), $.unclosed)),
        optional($.object),
      ),

    run_directive: ($) =>
      seq(token.immediate("@run"), $._runnable, optional($._under)),
    run: ($) => seq("@run", $._runnable),
    _runnable: ($) =>
      choice(
        $.command,
        $.command_call,
        $.variable,
        seq(
          alias($.name, $.language),
          optional($.arguments),
          expect($, choice($.command, $.unclosed)),
        ),
        $.unclosed,
        $.missing,
      ),

    embed_directive: ($) =>
      seq(
        token.immediate("@embed"),
        choice(
          $._embeddable,
          seq($.embed_list, expect($, "from", $._embeddable)),
        ),
        repeat($.option),
        optional(seq(spaced("as"), expect($, $.heading_level))),
        optional($._under),
      ),
    embed: ($) => seq("@embed", $._embeddable),
    _embeddable: ($) => choice($._source, $.template),
    embed_list: ($) => listOf($, "{", alias($.name, $.embedded_name), "}"),
    _under: ($) => seq(spaced("under"), expect($, $.heading)),

    import_directive: ($) =>
      seq(
        token.immediate("@import"),
        choice(
          alias($._import_path, $.path),
          seq($.import_list, expect($, "from", $._source)),
          $.path_variable,
          $.variable,
          $.unclosed,
          $.missing,
        ),
      ),
    import_list: ($) => listOf($, "[", choice($.wildcard, $.import_item), "]"),
    import_item: ($) =>
      seq(
        alias($.name, $.imported_name),
        optional(seq(spaced("as"), expect($, alias($.name, $.alias)))),
      ),

    _source: ($) =>
      choice($.path, $.path_variable, $.variable, $.unclosed, $.missing),

    _operand: ($) =>
      choice(
        $.string,
        $.variable,
        $.outdated_variable,
        $.number,
        $.boolean,
        $.null,
        $.object,
        $.embed,
        $.run,
        $.call,
        $.bare_word,
        $.unclosed,
      ),

    // `[` opens a template or a command in text, and an array in data.
    _text: ($) => choice($._text_operand, $.concatenation),
    _text_operand: ($) => choice($._operand, $.template, $.command),
    concatenation: ($) =>
      seq($._text_operand, repeat1(seq("++", expect($, $._text_operand)))),

    _data: ($) => choice($._operand, $.array),
    array: ($) => listOf($, "[", $._data, "]"),
    object: ($) =>
      choice(listOf($, "{", $.pair, "}"), listOf($, "{{", $.pair, "}}")),
    pair: ($) =>
      seq(
        field(
          "key",
          choice(
            alias(choice($.name, $.string), $.key),
            alias($.variable, $.variable_key),
            $.unclosed,
          ),
        ),
        expect($, ":", optional($._breaks), expect($, field("value", $._data))),
      ),

    name: () => NAME,
    field: () => token(repeat1(seq(".", NAME))),
    endpoint: () => token(seq(NAME, repeat(seq(".", NAME)))),
    variable: () => token(seq("{{", repeat1(VARIABLE_PART), "}}")),
    outdated_variable: () => /[$#]\{[^{}\r\n]*\}/,
    path_variable: () => /\$[A-Za-z_~.][^ \t\r\n,}\]]*/,
    command_call: () => token(seq("$", NAME, optional(ARGUMENTS))),
    arguments: () => token(ARGUMENTS),
    option: () => token(seq(NAME, "=", QUOTED)),
    heading_level: () => /#+/,
    heading: () => /[^ \t\r\n][^\r\n]*/,
    wildcard: () => "*",
    number: () => /-?[0-9]+(\.[0-9]+)?/,
    boolean: () => /true|false/,
    null: () => "null",
    bare_word: () => /[A-Za-z0-9_][A-Za-z0-9_.-]*/,

    trailing_text: () => token(prec(-1, /[^ \t\r\n][^\r\n]*/)),
    missing: () => token(prec(-2, /x{0}/)),

    _line_break: () => token.immediate(LINE_BREAK),
    _directive_break: () => token(LINE_BREAK),
    _breaks: () => /[\r\n][ \t\r\n]*/,
  },
});
