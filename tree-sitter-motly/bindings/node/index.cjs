const { readFileSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "..", "..");

/**
 * @param {string} path
 * @returns {string}
 */
function read(path) {
  return readFileSync(join(root, path), "utf8");
}

module.exports = {
  name: "motly",
  language: require("node-gyp-build")(root).language,
  nodeTypeInfo: JSON.parse(read("src/node-types.json")),
  HIGHLIGHTS_QUERY: read("queries/highlights.scm"),
  INJECTIONS_QUERY: read("queries/injections.scm"),
  INDENTS_QUERY: read("queries/indents.scm"),
  FOLDS_QUERY: read("queries/folds.scm"),
  TEXTOBJECTS_QUERY: read("queries/textobjects.scm"),
  TAGS_QUERY: read("queries/tags.scm"),
};
