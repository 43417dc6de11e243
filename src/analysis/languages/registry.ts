import type { AnalyzerFactory, Registry } from "../component.js";

export const languageAnalyzers: Registry<AnalyzerFactory> = {};
