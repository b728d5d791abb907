/**
 * @file Moon grammar for tree-sitter
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

// A mistake becomes an `unexpected`, `malformed` or `unclosed` node at its exact
// place. Error recovery would blame the text around it.
export default grammar({
  name: "moon",

  extras: ($) => [
    /[ \t-\r\u0085\u00A0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000]/,
    $.comment,
  ],

  // What a word is shows only at its end. The scanner never produces `_never`.
  externals: ($) => [
    $.name,
    $.variable,
    $.bare_string,
    $.string,
    $.boolean,
    $.integer,
    $.float,
    $.imaginary,
    $.duration,
    $.heredoc,
    $.malformed,
    $.unclosed,
    $._never,
  ],

  inline: ($) => [$._value],

  rules: {
    document: ($) =>
      repeat(choice($.item, $.unexpected, alias(choice("]", "}"), $.unexpected))),

    item: ($) =>
      prec.right(
        1,
        seq(
          field("name", choice($.name, $.variable)),
          ":",
          optional(seq(field("value", $._value), optional(";"))),
        ),
      ),

    unexpected: ($) => choice($._value, ":", ";"),

    _value: ($) =>
      choice(
        $.variable,
        $.bare_string,
        $.string,
        $.heredoc,
        $.boolean,
        $.integer,
        $.float,
        $.complex,
        $.duration,
        $.list,
        $.object,
        $.malformed,
      ),

    complex: ($) =>
      prec(2, seq(optional(choice($.integer, $.float)), $.imaginary)),

    list: ($) =>
      seq(
        "[",
        repeat(
          choice($.element, alias(choice($.name, ":", ";", "}"), $.unexpected)),
        ),
        choice("]", $.unclosed),
      ),

    element: ($) => prec.right(seq($._value, optional(";"))),

    object: ($) =>
      seq(
        "{",
        repeat(choice($.item, $.unexpected, alias("]", $.unexpected))),
        choice("}", $.unclosed),
      ),

    comment: () => /#[^\r\n]*/,
  },
});
