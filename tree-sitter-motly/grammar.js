/**
 * @file MOTLY grammar for tree-sitter
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

const BARE = /[A-Za-z0-9_\u00C0-\u024F\u1E00-\u1EFF]+/;
const ESCAPE = /\\(u[0-9A-Fa-f]{4}|\r\n|[^u])/;
const NAME = choice(BARE, seq("`", repeat(choice(/[^`\\\r\n]/, ESCAPE)), "`"));
const NUMBER = /-?([0-9]+(\.[0-9]+)?|\.[0-9]+)([eE][+-]?[0-9]+)?/;
const DAY = /@[0-9]{4}-[0-9]{2}-[0-9]{2}/;
const TIME = /T[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?/;
const ZONE = /Z|[+-][0-9]{2}:?[0-9]{2}/;
const DATE = seq(DAY, optional(seq(TIME, optional(ZONE))));

/**
 * Text that must win over a comment, although it may hold a `#`.
 *
 * @param {RuleOrLiteral} rule
 * @returns {Rule}
 */
function verbatim(rule) {
  return token.immediate(prec(1, rule));
}

/**
 * The same as `repeat(item)`, with the first `count` items written out. `repeat` builds a hidden
 * node for each item, which is a sixth of the work of parsing, and most lists are short.
 *
 * @param {RuleOrLiteral} item
 * @param {number} count
 * @returns {Rule}
 */
function list(item, count) {
  return count === 0 ? repeat(item) : optional(seq(item, list(item, count - 1)));
}

/**
 * A `list` with commas between its items, and perhaps one after the last.
 *
 * @param {RuleOrLiteral} item
 * @param {number} count
 * @returns {Rule}
 */
function commaList(item, count) {
  const rest =
    count === 0
      ? seq(repeat(seq(",", item)), optional(","))
      : optional(seq(",", commaList(item, count - 1)));
  return optional(seq(item, rest));
}

export default grammar({
  name: "motly",

  extras: ($) => [/[ \t\r\n]/, $.comment],

  // The scanner never produces `_never`. See `_malformed`, and `scanner.c`.
  externals: ($) => [$.heredoc_body, $._never],

  // A hidden rule costs a node each time, unless it is inlined or only chooses between others.
  inline: ($) => [$._statement, $._path, $._value, $._attached_key],

  rules: {
    document: ($) =>
      seq(
        optional(choice($.directive, $.shebang)),
        repeat(choice($._statement, ",")),
      ),

    directive: ($) => seq(verbatim("#!"), optional($.directive_body)),
    directive_body: () => verbatim(/[^\r\n]+/),
    shebang: () => token.immediate(prec(2, /#!\/[^\r\n]*/)),

    _statement: ($) =>
      choice($.assignment, $.replacement, $.merge, $.flag, $.deletion, $.clear),

    assignment: ($) =>
      seq(
        field("name", $._path),
        field("operator", choice("=", ":=")),
        field("value", $._value),
        optional(field("properties", $.block)),
      ),

    replacement: ($) =>
      seq(field("name", $._path), ":", field("properties", $.block)),

    merge: ($) => seq(field("name", $._path), field("properties", $.block)),

    flag: ($) => field("name", $._path),

    deletion: ($) =>
      seq(
        "-",
        field("name", choice($._attached_key, alias($._attached_path, $.path))),
      ),

    clear: () => "-...",

    block: ($) => seq("{", list($._item, 12), "}"),
    _item: ($) => choice($._statement, ","),

    _path: ($) => choice($.key, $.path),
    path: ($) => seq($.key, repeat1(seq(token.immediate("."), $._attached_key))),
    _attached_path: ($) =>
      seq($._attached_key, repeat1(seq(token.immediate("."), $._attached_key))),
    _attached_key: ($) => alias($._attached_name, $.key),
    _attached_name: () => token.immediate(NAME),
    key: () => token(NAME),

    _value: ($) =>
      choice(
        $.number,
        $.bare_string,
        alias($._plain_string, $.string),
        $.string,
        $.raw_string,
        $.multiline_string,
        $.multiline_raw_string,
        $.heredoc,
        $.boolean,
        $.none,
        $.date,
        $.env,
        $.reference,
        $.array,
        $._malformed,
      ),

    array: ($) => seq("[", commaList($._element, 4), "]"),
    _element: ($) => choice($._value, $.block, $.element),
    element: ($) => seq(field("value", $._value), field("properties", $.block)),

    reference: ($) =>
      seq(
        "$",
        choice(
          $._reference_path,
          seq(
            $.ancestor,
            optional(seq(optional(token.immediate(".")), $._reference_path)),
          ),
        ),
      ),
    ancestor: () => token.immediate(/\^+/),
    _reference_path: ($) =>
      seq($._segment, repeat(seq(token.immediate("."), $._segment))),
    _segment: ($) =>
      seq($._attached_key, optional(seq(token.immediate("["), $.index, "]"))),
    index: () => /[0-9]+/,

    env: ($) => seq("@env.", field("name", $._attached_key)),

    // Among tokens of equal length the first wins: `12` is a number, `12px` a string.
    number: () => NUMBER,
    bare_string: () => BARE,
    date: () => token(DATE),
    boolean: () => token(choice("@true", "@false")),
    none: () => "@none",

    // Tokens have no look-ahead, so `1.5px` would pass as `1.5` and a flag `px`.
    // The longer match leads to a dead end instead. It takes two `_never`s, because
    // error recovery would invent one.
    _malformed: ($) => seq($._run_on, $._never, $._never),
    _run_on: () =>
      token(
        choice(
          seq(choice(NUMBER, DATE, "@true", "@false", "@none"), BARE),
          seq(DAY, TIME, /[+-]/),
        ),
      ),

    // A string without escapes is one token, which is much faster to parse.
    _plain_string: () => /"[^"\\\r\n]*"/,
    string: ($) =>
      seq(
        '"',
        optional($._string_text),
        repeat1(seq($.escape_sequence, optional($._string_text))),
        token.immediate('"'),
      ),
    _string_text: () => verbatim(/[^"\\\r\n]+/),
    escape_sequence: () => token.immediate(ESCAPE),

    multiline_string: ($) =>
      seq(
        '"""',
        repeat(choice($._multiline_text, $._quotes, $.escape_sequence)),
        token.immediate('"""'),
      ),
    _multiline_text: () => verbatim(/[^"\\]+/),
    _quotes: () => token.immediate(/""?/),

    raw_string: () => /'([^'\\\r\n]|\\[^\r\n])*'/,
    multiline_raw_string: () => /'''('{0,2}([^'\\]|\\(.|\n)))*'''/,

    // Without the dead end, an unclosed body would be tried again after a `#` line in it.
    heredoc: ($) =>
      seq(
        "<<<",
        choice(
          seq($.heredoc_body, ">>>"),
          seq($._unclosed, $._never, $._never),
        ),
      ),
    _unclosed: () => verbatim(/.|\n/),

    comment: () => /#[^\r\n]*/,
  },
});
