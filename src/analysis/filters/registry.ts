import type { FilterFactory, Registry } from "../component.js";

export const filters: Registry<FilterFactory> = {
  asciifolding: async () => (await import("./asciifolding.js")).asciifolding,
  lowercase: async () => (await import("./lowercase.js")).lowercase,
  phonetic: async () => (await import("./phonetic/phonetic.js")).phonetic,
  stop: async () => (await import("./stop.js")).stop,
  synonym: async () => (await import("./synonyms/synonym.js")).synonym,
  synonym_graph: async () => (await import("./synonyms/synonym-graph.js")).synonymGraph,
};
