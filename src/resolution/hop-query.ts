import type { Formula, Hit, PoolValues } from "../engines/engine.js";
import { allOf, anyOf } from "../engines/formula.js";
import type { Resolver } from "../model/entity-model.js";
import { type IndexPlan, leafFormula, type ValueLeaf } from "./index-plan.js";
import { survivesVeto } from "./resolver-formula.js";
import type { DocumentValues } from "./value-reader.js";

export interface HopInput {
  readonly pool: PoolValues;
  /** The terms that fit each attribute, at hop 0. */
  readonly terms?: PoolValues;
  readonly ids?: readonly string[];
  /** Leaves out the resolvers that can find nothing that the last search did not. */
  readonly worthAsking?: (usable: readonly Resolver[]) => readonly Resolver[];
  readonly explain?: boolean;
}

/** No attribute's name holds a colon. */
const termsKey = (attribute: string): string => `terms:${attribute}`;

function attributesOf(resolvers: readonly Resolver[]): string[] {
  return [...new Set(resolvers.flatMap(({ attributes }) => attributes))];
}

/** What one hop asks of one index, and how to read the answers. */
export class HopQuery {
  readonly usable: readonly Resolver[];
  /** The resolvers that are usable once the terms are added. */
  readonly usableWithTerms: readonly Resolver[] = [];
  /** Undefined where there is nothing to search for. */
  readonly formula: Formula | undefined;
  readonly pool: PoolValues;
  readonly questions: Formula[] = [];
  private readonly leaves: ValueLeaf[] = [];
  private readonly vetoLevels: Resolver[][] | undefined;
  private readonly requestedIds: readonly string[];

  constructor(
    readonly index: IndexPlan,
    { pool, terms, ids = [], worthAsking, explain }: HopInput,
  ) {
    this.usable = index.usable((attribute) => pool.has(attribute));
    this.pool = terms === undefined ? pool : withTerms(pool, terms);
    if (terms) this.usableWithTerms = index.usable((attribute) => this.pool.has(termsKey(attribute)));
    // As in zentity, terms beside usable attributes can only narrow the search, and they cancel the IDs.
    this.requestedIds = this.usable.length > 0 && this.usableWithTerms.length > 0 ? [] : ids;
    this.formula = this.formulaFor(worthAsking?.(this.usable) ?? this.usable);
    this.vetoLevels = index.vetoLevels(this.usable);
    if (this.formula === undefined) return;
    if (explain) this.askAboutLeaves();
    if (this.vetoLevels) {
      for (const attribute of attributesOf(this.usable))
        this.questions.push(index.pooled(attribute), index.exists(attribute));
    }
  }

  isVetoed({ id, answers = [] }: Hit, values: DocumentValues): boolean {
    const { vetoLevels, index, questions } = this;
    if (vetoLevels === undefined || this.requestedIds.includes(id)) return false;
    const met = new Set(answers.map((at) => questions[at]));
    const has = (attribute: string): boolean =>
      met.has(index.exists(attribute)) && !values.holdsOnlyPlaceholders(attribute);
    return !survivesVeto(vetoLevels, (attribute) => met.has(index.pooled(attribute)), has);
  }

  matchedLeaves({ answers = [] }: Hit): ValueLeaf[] {
    return answers.flatMap((at) => this.leaves[at] ?? []);
  }

  private formulaFor(asked: readonly Resolver[]): Formula | undefined {
    const { index, requestedIds, usableWithTerms } = this;
    if (requestedIds.length === 0 && usableWithTerms.length === 0) {
      return asked.length > 0 ? index.hopFormula(asked) : undefined;
    }
    const needed: Formula[] = [];
    if (asked.length > 0) needed.push(index.resolverFormula(asked, (attribute) => index.pooled(attribute)));
    if (usableWithTerms.length > 0) {
      const weightless = usableWithTerms.map((resolver) => ({ ...resolver, weight: 0 }));
      needed.push(index.resolverFormula(weightless, (attribute) => index.pooled(attribute, termsKey(attribute))));
    }
    const byId: Formula[] = requestedIds.length > 0 ? [{ kind: "ids", ids: requestedIds }] : [];
    return index.scoped(anyOf([...byId, ...(needed.length > 0 ? [allOf(needed)] : [])]));
  }

  private askAboutLeaves(): void {
    const { index, pool, leaves } = this;
    const withTerms = attributesOf(this.usableWithTerms);
    for (const attribute of attributesOf([...this.usable, ...this.usableWithTerms])) {
      const values = pool.get(withTerms.includes(attribute) ? termsKey(attribute) : attribute) ?? [];
      for (const field of index.fieldsOf(attribute)) for (const value of values) leaves.push({ ...field, value });
    }
    leaves.push(...index.scope.include);
    for (const leaf of leaves) this.questions.push(leafFormula(leaf));
  }
}

function withTerms(pool: PoolValues, terms: PoolValues): PoolValues {
  const enlarged = new Map(pool);
  for (const [attribute, texts] of terms) {
    const values = [...new Set([...(pool.get(attribute) ?? []), ...texts])];
    if (values.length > 0) enlarged.set(termsKey(attribute), values);
  }
  return enlarged;
}
