/**
 * @file Motion grammar for tree-sitter
 * @license MIT
 */

/// <reference types="tree-sitter-cli/dsl" />
// @ts-check

// Every text has a tree. A mistake is a node of its own, so that one does not hide the next.

const OPEN_STRING = /"([^"\\]|\\(.|\n))*/;
// Only `\"` is an escape here, so no quote after a backslash closes it.
const OPEN_VERBATIM_STRING = /\^"([^"\\]|\\+[^\\])*/;

/**
 * Motion's reader drops a `#` that stands before a bare atom.
 *
 * @param {RuleOrLiteral} rule
 * @returns {Rule}
 */
function bare(rule) {
  return token(seq(optional("#"), rule));
}

export default grammar({
  name: "motion",

  extras: ($) => [/[ \t\r\n]/, $.comment],

  // The scanner never produces `_never`. See `scanner.c`.
  externals: ($) => [
    $.raw_string,
    $.unclosed_raw_string,
    $.missing_closer,
    $._never,
  ],

  inline: ($) => [$._item],

  rules: {
    program: ($) =>
      repeat(choice($._item, alias(choice(")", "]"), $.stray_closer))),

    _item: ($) =>
      choice(
        $.list,
        $.array,
        $.string,
        $.verbatim_string,
        $.raw_string,
        $.operator,
        $.boolean,
        $.nil,
        $.character,
        $.symbol,
        $.member,
        $.type,
        $.keyword,
        $.number,
        $.unclosed_string,
        $.unclosed_raw_string,
        $.invalid_atom,
      ),

    list: ($) =>
      seq(
        "(",
        repeat($._item),
        choice(")", alias("]", $.stray_closer), $.missing_closer),
      ),

    array: ($) =>
      seq(
        "[",
        repeat($._item),
        choice("]", alias(")", $.stray_closer), $.missing_closer),
      ),

    string: () => token(seq(OPEN_STRING, '"')),
    verbatim_string: () => token(seq(OPEN_VERBATIM_STRING, '"')),

    // Of two tokens of one length, the earlier rule wins.
    operator: () => bare(/[-+*=]|[/<>]=?/),
    boolean: () => bare(/[tT][rR][uU][eE]|[fF][aA][lL][sS][eE]/),
    nil: () => bare(/[nN][iI][lL]/),
    character: () =>
      bare(
        choice(
          /\\[^ \t\r\n]/,
          /\\(newline|space|tab|formfeed|backspace|return|semicolon|nil)/,
          /\\(u[0-9A-Fa-f]+|o[0-7]+)/,
        ),
      ),
    symbol: () => bare(/[\p{L}$%][\p{L}\p{Nd}_.-]*(:[\p{L}\p{Nd}_.-]*)?/u),
    member: () => bare(/\.[\p{L}\p{Nd}_]+/u),
    type: () => bare(/@[\p{L}\p{Nd}_./]+/u),
    keyword: () => bare(/:[\p{L}\p{Nd}_*.-]+/u),
    number: () =>
      bare(/([0-9]|([0-9+-][0-9_]*)(\.[0-9_]*)?[0-9])(_*[fFmMlL])?/),

    unclosed_string: () => token(choice(OPEN_STRING, OPEN_VERBATIM_STRING)),
    invalid_atom: () => /[^ \t\r\n;()\x5B\]"]+/,

    comment: () => /;[^\r\n]*/,
  },
});
