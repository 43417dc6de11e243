import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { Options } from "#dist/analysis/options.js";
import { compilePattern } from "#dist/analysis/regex/java-pattern.js";
import { OnefoldError } from "#dist/base/errors.js";
import { exoticPattern, patternText } from "../support/analysis/patterns.js";
import { seededRandom } from "../support/analysis/random.js";
import { fuzz } from "../support/fuzz.js";

const compile = (source, flags) => compilePattern(new Options({}, "a test", []), "pattern", source, flags);
const joined = (pieces, maxLength) => fc.array(fc.constantFrom(...pieces), { maxLength }).map((it) => it.join(""));

function matchesOrSaysWhy({ pattern, flags, replacement = "$0", text }) {
  try {
    const compiled = compile(pattern, flags);
    let end = 0;
    for (const match of compiled.findAll(text)) {
      assert.ok(end <= match.start() && match.start() <= match.end() && match.end() <= text.length);
      end = match.end();
    }
    assert.equal(compiled.replacer("$0")(text), text);
    compiled.matchesWhole(text);
    compiled.replacer(replacement)(text);
  } catch (error) {
    if (!(error instanceof OnefoldError)) throw error;
  }
}

const SYNTAX = [
  ..."ab1,:=!<>-^$.*+?|()[]{}\\&# \nxiQEpkuUcN🙂\ud800",
  "(?",
  "(?<",
  "&&",
  "\\p{",
  "{2147483647}",
  "(?x)",
];
const debris = fc.record({
  pattern: joined(SYNTAX, 14),
  replacement: joined("$\\{}019n", 5),
  text: joined("ab1 \n🙂", 12),
});
fuzz(t, "any string is a pattern that runs, or is refused with a reason", debris, matchesOrSaysWhy, { runs: 1500 });

const generated = fc.nat().map((seed) => {
  const random = seededRandom(seed);
  return { ...exoticPattern(random), text: patternText(random).repeat(1 + (seed % 4)) };
});
fuzz(t, "patterns from all of Java's syntax end, with matches in order", generated, matchesOrSaysWhy, { runs: 700 });

// Without empty rounds, line ends and captures, Java and JavaScript mean the same by a pattern.
const { either } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("a", "b", "[ab]", "[^a]", "."),
    tie("either").map((it) => `(?:${it})`),
  ),
  term: fc.tuple(tie("atom"), fc.constantFrom("", "", "+", "+?", "{1,2}", "{2}")).map((it) => it.join("")),
  branch: fc.tuple(fc.constantFrom("", "", "a*", "b??", "(?!a)", "(?<=b)"), tie("term")).map((it) => it.join("")),
  either: fc.tuple(tie("branch"), fc.constantFrom("|", ""), tie("branch")).map((it) => it.join("")),
}));
fuzz(t, "shared syntax finds what JavaScript finds", fc.tuple(either, joined("abc", 10)), ([pattern, text]) => {
  assert.equal(compile(pattern).replacer("<$0>")(text), text.replace(new RegExp(pattern, "g"), "<$&>"));
});
