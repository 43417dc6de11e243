import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { IntList } from "#dist/base/tables/int-list.js";
import { TextTable } from "#dist/base/tables/text-table.js";
import { codePointsOf } from "#dist/base/text.js";
import { buildVariantIndex, VariantIndex } from "#dist/engines/embedded/store/variant-index.js";

/** The whole table of the textbook. */
function distance(a, b, transpositions) {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = transpositions && i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replaced = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        replaced,
        swapped ? table[i - 2][j - 2] + 1 : replaced,
      );
    }
  }
  return table[a.length][b.length];
}

t.test("a word's variants are exactly the terms within its edits", async (t) => {
  const part = fc.string({ unit: fc.constantFrom("a", "b", "a", "b", "é", "😀"), maxLength: 3 });
  const options = fc.record({ edits: fc.constantFrom(1, 2), prefixLength: fc.nat(2), transpositions: fc.boolean() });
  let variants = 0;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(part, part), { minLength: 20 }),
      fc.constantFrom(0, 0, 9, 22, 28),
      options,
      (ends, stem, fuzziness) => {
        const { edits, prefixLength, transpositions } = fuzziness;
        const words = [...new Set(ends.map(([head, tail]) => head + "abc".repeat(10).slice(0, stem) + tail))];
        const terms = new TextTable();
        for (const word of words) terms.intern(word);
        const index = new VariantIndex(buildVariantIndex(terms, 2));
        const found = new IntList();
        for (const word of words) {
          const points = codePointsOf(word);
          const prefix = [...word].slice(0, prefixLength).join("");
          const rest = (text) => [...text.slice(prefix.length)];
          const isVariant = (term) =>
            term.startsWith(prefix) && distance(rest(word), rest(term), transpositions) <= edits;
          index.find(points, 0, points.length, edits, fuzziness, found);
          assert.deepEqual(
            [...found.view()].map((term) => words[term]),
            words.filter(isVariant),
          );
          variants += found.length - 1;
        }
      },
    ),
    { seed: 1, numRuns: 100 },
  );
  t.ok(variants > 2000, `${variants} variants were compared`);
});
