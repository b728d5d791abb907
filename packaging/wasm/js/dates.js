// Turns the texts of dates into `Date`s, in place. Data can be too deep for recursion.

/** @typedef {import("./index.js").TreeNode<Date | { $date: string }>} TreeNode */

/**
 * A time of day alone names no instant, so it stays text.
 *
 * @param {string} text
 * @returns {Date | string}
 */
function dateOf(text) {
  if (!/^\d{4}-/.test(text)) {
    return text;
  }
  // Not every engine reads a zone that has no colon.
  return new Date(text.replace(/(T.*[+-]\d\d)(\d\d)$/, "$1:$2"));
}

/**
 * @param {unknown} data
 * @param {unknown} marks The data's shape, with `true` for each date.
 * @returns {unknown}
 */
export function dataWithDates(data, marks) {
  const top = { data };
  /** @type {[Record<string, unknown>, object][]} */
  const pending = [[top, { data: marks }]];
  for (const [holder, marksOfHolder] of pending) {
    for (const [key, mark] of Object.entries(marksOfHolder)) {
      if (mark === true) {
        holder[key] = dateOf(String(holder[key]));
      } else if (mark) {
        pending.push([Object(holder[key]), mark]);
      }
    }
  }
  return top.data;
}

/**
 * @param {TreeNode} root
 * @returns {TreeNode}
 */
export function treeWithDates(root) {
  const pending = [root];
  for (const node of pending) {
    if (Array.isArray(node.eq)) {
      node.eq.forEach((element) => pending.push(element));
    } else if (typeof node.eq === "object" && "$date" in node.eq) {
      node.eq = dateOf(node.eq.$date);
    }
    Object.values(node.properties ?? {}).forEach((child) => pending.push(child));
  }
  return root;
}
