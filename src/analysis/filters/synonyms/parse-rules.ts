import { trimControls } from "../../java/characters.js";

export interface SynonymRule {
  /** Counted from 1. */
  readonly line: number;
  readonly terms: readonly string[];
  /** Absent where the terms are equivalent. */
  readonly replacements?: readonly string[];
}

export type Reject = (line: number, complaint: string) => Error;

/** Rules are `a, b, c` or `a, b => c, d`. A backslash escapes the next character. */
export function parseSolrRules(lines: readonly string[], reject: Reject): SynonymRule[] {
  return lines.flatMap((text, index): SynonymRule[] => {
    const line = index + 1;
    if (text === "" || text.startsWith("#")) return [];
    const sides = splitUnescaped(text, "=>");
    if (sides.length > 2) throw reject(line, 'has more than one "=>"');
    if (sides.length < 2) return [{ line, terms: termsOf(text) }];
    return [{ line, terms: termsOf(sides[0]), replacements: termsOf(sides[1]) }];
  });
}

/** Lines are `s(100000001,1,'word',n,1,0).`, and neighbours with one number are equivalent. */
export function parseWordnetRules(lines: readonly string[], reject: Reject): SynonymRule[] {
  const rules: { line: number; terms: string[] }[] = [];
  let lastSet: string | undefined;
  for (const [index, text] of lines.entries()) {
    const [open, close] = [text.indexOf("'"), text.lastIndexOf("'")];
    if (text.length < 11 || open === close) throw reject(index + 1, "is not a line of WordNet");
    const set = text.slice(2, 11);
    if (set !== lastSet) rules.push({ line: index + 1, terms: [] });
    rules[rules.length - 1].terms.push(text.slice(open + 1, close).replaceAll("''", "'"));
    lastSet = set;
  }
  return rules;
}

function termsOf(list: string): string[] {
  return splitUnescaped(list, ",").map((term) => trimControls(term.replace(/\\(.)/gs, "$1")));
}

function splitUnescaped(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (let at = 0; at < text.length; ) {
    if (text.startsWith(separator, at)) {
      pieces.push(text.slice(start, at));
      at += separator.length;
      start = at;
    } else at += text[at] === "\\" ? 2 : 1;
  }
  return [...pieces, text.slice(start)].filter((piece) => piece !== "");
}
