import type { FilterFactory, Registry } from "../component.js";

export const filters: Registry<FilterFactory> = {
  lowercase: async () => (await import("./lowercase.js")).lowercase,
};
