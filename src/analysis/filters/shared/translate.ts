import type { TextRewrite } from "./rewrite-text.js";

/** Replaces single letters: `{ a: "àá" }` turns both `à` and `á` into `a`. */
export function translate(sourcesByTarget: Readonly<Record<string, string>>): TextRewrite {
  const targets = new Map(
    Object.entries(sourcesByTarget).flatMap(([target, sources]) => [...sources].map((source) => [source, target])),
  );
  const sources = new RegExp(`[${[...targets.keys()].join("")}]`, "g");
  return (text) => text.replace(sources, (source) => targets.get(source) ?? source);
}
