/**
 * @file LACL grammar for tree-sitter
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const WORD = /[A-Za-z_][A-Za-z0-9_]*/;

// Each line stands alone, so one mistake never spoils the lines around it.
export default grammar({
  name: "lacl",

  extras: () => [/[ \t]/],

  // The scanner produces only `text`; the others tell it where it is.
  externals: ($) => [$.text, "[", $._never],

  inline: ($) => [$._line, $._statement, $._name],

  rules: {
    document: ($) =>
      seq(
        repeat(seq(optional($._line), /\r\n|\r|\n/)),
        optional($._line),
      ),

    _line: ($) => choice($.comment, seq($._statement, optional($.comment))),

    _statement: ($) =>
      choice(
        $.section,
        $.field,
        $.item,
        $.schema,
        $.template,
        $.end,
        $.insert,
      ),

    section: ($) => seq(field("level", $.level), $._name),
    level: () => /#+/,
    _name: ($) => field("name", alias($.text, $.name)),

    field: ($) =>
      seq(
        field("name", $.name),
        optional(seq("[", field("type", $.type), "]")),
        choice(
          seq(choice("=", ":"), optional(field("value", $.text))),
          seq(":=", field("value", $._expression)),
        ),
      ),

    // Wider than the legal names, types and numbers, so that a linter can say what is wrong.
    // `\x5B` is `[`, which tree-sitter would take for the start of a nested class.
    name: () => /[^\s=:\x5B\]#@/-]([ \t]*[^\s=:\x5B\]/])*/,
    type: () => /[^\s\x5B\]/]+/,
    number: () => /-?[0-9][A-Za-z0-9_.]*/,

    item: ($) => seq("-", optional(field("value", $.text))),

    schema: () => "@schema",
    template: ($) => seq("@template", $._name),
    end: () => "@end",
    insert: ($) => seq("@insert", optional($.repeat), $._name),

    repeat: ($) =>
      seq(
        "[",
        choice($.count, seq(optional($.count), ":", optional($.count))),
        "]",
      ),
    count: () => /[0-9]+/,

    _expression: ($) =>
      choice(
        $.binary_expression,
        $.parenthesized_expression,
        $.string,
        $.number,
        $.version,
        $.reference,
      ),

    binary_expression: ($) =>
      choice(
        ...[choice("+", "-"), choice("*", "/")].map((operator, precedence) =>
          prec.left(
            precedence,
            seq(
              field("left", $._expression),
              field("operator", operator),
              field("right", $._expression),
            ),
          ),
        ),
      ),

    parenthesized_expression: ($) => seq("(", $._expression, ")"),
    string: () => /"([^"\\\r\n]|\\[^\r\n])*"/,
    version: () => /v[0-9]+(\.[0-9]+)+/,
    reference: () => token(seq(WORD, repeat(seq(".", WORD)))),

    comment: () => /\/\/[^\r\n]*/,
  },
});
