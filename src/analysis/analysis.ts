import { ConfigError, OnefoldError } from "../base/errors.js";
import type { JsonObject } from "../base/json.js";
import { type AnalysisSettings, type Definition, readAnalysisSettings } from "./analysis-settings.js";
import { ChainAnalyzer, DEFAULT_POSITION_GAP } from "./chain-analyzer.js";
import { ChainBuilder, unfitForNormalizer } from "./chain-builder.js";
import { Options } from "./options.js";

const ALWAYS_PREPARED = ["standard", "keyword"];
const GAP = "position_increment_gap";

/** The analyzers and normalizers of one index. */
export class Analysis {
  private readonly analyzers = new Map<string, ChainAnalyzer | ConfigError>();
  private readonly normalizers = new Map<string, ChainAnalyzer>();

  private constructor(private readonly settings: AnalysisSettings) {}

  /** Takes the `settings` of a `PUT /index` body. Throws a `ConfigError` that holds every problem in them. */
  static async load(settings: JsonObject | undefined): Promise<Analysis> {
    const analysis = new Analysis(readAnalysisSettings(settings ?? {}));
    await analysis.buildDefined();
    await analysis.prepare(ALWAYS_PREPARED);
    return analysis;
  }

  /** Whether the settings define this analyzer, as opposed to its being built in or unknown. */
  defines(analyzerName: string): boolean {
    return this.settings.definitions.analyzer.has(analyzerName);
  }

  /** Loads built-in analyzers. A name that cannot be loaded throws when `analyzer` is asked for it. */
  async prepare(analyzerNames: Iterable<string>): Promise<void> {
    for (const name of analyzerNames) {
      if (this.analyzers.has(name)) continue;
      const outcome = await this.loadBuiltIn(name);
      if (!this.analyzers.has(name)) this.analyzers.set(name, outcome);
    }
  }

  /** Throws a `ConfigError` with the code `unknown-analyzer` or `unsupported`. */
  analyzer(name: string): ChainAnalyzer {
    const analyzer = this.analyzers.get(name);
    if (analyzer === undefined) throw new OnefoldError("unprepared-analyzer", `analyzer "${name}" was not prepared`);
    if (analyzer instanceof ConfigError) throw analyzer;
    return analyzer;
  }

  /** Throws a `ConfigError` with the code `unknown-normalizer`. */
  normalizer(name: string): ChainAnalyzer {
    const normalizer = this.normalizers.get(name);
    if (normalizer) return normalizer;
    throw new ConfigError([
      { code: "unknown-normalizer", message: `there is no normalizer named "${name}"`, path: [] },
    ]);
  }

  private async loadBuiltIn(name: string): Promise<ChainAnalyzer | ConfigError> {
    const builder = new ChainBuilder(this.settings);
    try {
      const chain = await builder.builtIn(name, []);
      builder.throwProblems();
      return new ChainAnalyzer(chain);
    } catch (error) {
      if (error instanceof ConfigError) return error;
      throw error;
    }
  }

  private async buildDefined(): Promise<void> {
    const builder = new ChainBuilder(this.settings);
    builder.note(this.settings.problems);
    const lowercase = await builder.normalizer({ charFilters: [], filters: [{ type: "lowercase" }] }, "lowercase", []);
    this.normalizers.set("lowercase", new ChainAnalyzer({ ...lowercase, isBuiltIn: true }, 0));
    for (const [name, definition] of this.settings.definitions.analyzer) {
      this.analyzers.set(name, await buildAnalyzer(builder, name, definition));
    }
    for (const [name, definition] of this.settings.definitions.normalizer) {
      this.normalizers.set(name, await buildNormalizer(builder, name, definition));
    }
    await builder.checkUnused();
    builder.throwProblems();
  }
}

async function buildAnalyzer(
  builder: ChainBuilder,
  name: string,
  { values, path }: Definition,
): Promise<ChainAnalyzer> {
  const options = new Options(values, `analyzer "${name}"`, path);
  if (options.string("type", "custom") !== "custom") return new ChainAnalyzer(await builder.builtIn(name, path, [GAP]));
  if (!options.has("tokenizer")) builder.note(options.missing("tokenizer").problems);
  const parts = {
    charFilters: options.list("char_filter") ?? [],
    tokenizer: options.string("tokenizer", "keyword"),
    filters: options.list("filter") ?? [],
  };
  const gap = options.integer(GAP, DEFAULT_POSITION_GAP);
  const offsetGap = options.integer("offset_gap", -1);
  options.refuseUnread();
  builder.note(options.problems);
  return new ChainAnalyzer(await builder.custom(parts, path), gap, offsetGap < 0 ? 1 : offsetGap);
}

async function buildNormalizer(
  builder: ChainBuilder,
  name: string,
  { values, path }: Definition,
): Promise<ChainAnalyzer> {
  const options = new Options(values, `normalizer "${name}"`, path);
  const parts = { charFilters: options.list("char_filter") ?? [], filters: options.list("filter") ?? [] };
  options.refuseUnread();
  builder.note(options.problems);
  const chain = await builder.normalizer(parts, options.subject, path);
  const unfit = chain.charFilters.filter(({ component }) => !component.normalizes);
  builder.note(unfit.map((stage) => unfitForNormalizer(stage.name, options.subject, [...path, "char_filter"])));
  return new ChainAnalyzer(chain, 0);
}
