import type { CharFilterFactory, Registry } from "../component.js";

export const charFilters: Registry<CharFilterFactory> = {
  pattern_replace: async () => (await import("./pattern-replace.js")).patternReplace,
};
