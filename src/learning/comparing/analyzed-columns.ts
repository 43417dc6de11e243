import { Analysis } from "../../analysis/analysis.js";
import { expandPresets } from "../../analysis/presets/expand-presets.js";
import type { Analyzer } from "../../analysis/token.js";
import type { JsonObject } from "../../base/json.js";
import type { Column } from "../columns/column.js";
import { type AnalyzerChoice, analysisSettings } from "./analyzers.js";
import { Terms } from "./terms.js";

export type TermList = readonly number[];

/** A column as an index with some analyzer holds it. */
export interface AnalyzedColumn {
  /** For each record, the terms of all its values. */
  readonly terms: readonly TermList[];
  /** For the records with several values, the terms of each. */
  readonly byValue: ReadonlyMap<number, readonly TermList[]>;
}

export const NO_TERMS: TermList = [];

/** Runs columns through the very analyzers that the learned index will use, each once. */
export class AnalyzedColumns {
  readonly terms = new Terms();
  private readonly analyzers = new Map<string, Analyzer>();
  private readonly analyzed = new Map<string, AnalyzedColumn>();

  async of(column: Column, choice: AnalyzerChoice): Promise<AnalyzedColumn> {
    const key = `${column.name} ${choice.name}`;
    const analyzed = this.analyzed.get(key) ?? this.analyze(column, await this.analyzer(choice));
    this.analyzed.set(key, analyzed);
    return analyzed;
  }

  async analyzer(choice: AnalyzerChoice): Promise<Analyzer> {
    const analyzer = this.analyzers.get(choice.name) ?? (await load(choice));
    this.analyzers.set(choice.name, analyzer);
    return analyzer;
  }

  private analyze({ cells }: Column, analyzer: Analyzer): AnalyzedColumn {
    const known = new Map<string, TermList>();
    const termsOf = (value: string): TermList => {
      let terms = known.get(value);
      if (terms === undefined) {
        terms = analyzer.analyze(value).tokens.map(({ text }) => this.terms.intern(text));
        known.set(value, terms);
      }
      return terms;
    };
    const byValue = new Map<number, TermList[]>();
    const terms = cells.map((cell, record) => {
      if (typeof cell !== "object") return cell === undefined ? NO_TERMS : termsOf(cell);
      byValue.set(record, cell.map(termsOf));
      return cell.flatMap(termsOf);
    });
    return { terms, byValue };
  }
}

async function load(choice: AnalyzerChoice): Promise<Analyzer> {
  const { settings } = await expandPresets({ settings: { analysis: analysisSettings([choice]) } }, [choice.name]);
  return (await Analysis.load(settings as JsonObject)).analyzer(choice.name);
}
