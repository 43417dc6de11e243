import { EmbeddedEngine } from "#dist/engines/embedded/embedded-engine.js";
import { IndexBuilder } from "#dist/engines/embedded/store/index-builder.js";

/** The embedded engine behind the face of a `BruteForceIndex`. The first search ends the loading. */
export async function openEngineIndex(definition) {
  const builder = await IndexBuilder.open("cases", definition);
  let engine;
  const hitsOf = async (formula, pool) => {
    engine ??= new EmbeddedEngine([builder.finish()]);
    const { hits } = await engine.search({ index: "cases", formula, pool, seen: [] });
    return hits.map(({ id }) => id);
  };
  return {
    add: (id, document) => builder.add(id, document),
    search: (query) => hitsOf({ kind: "match", matcher: { field: "", clause: () => query }, value: "" }, new Map()),
    searchPooled: (matcher, values) =>
      hitsOf({ kind: "pooled", attribute: "any", matchers: [matcher] }, new Map([["any", values]])),
  };
}
