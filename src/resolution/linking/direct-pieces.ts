import type { Resolver } from "../../model/entity-model.js";
import type { JobPlan } from "../job-plan.js";

export type ValuesByAttribute<Value> = ReadonlyMap<string, readonly Value[]>;

export interface Piece<Value> {
  /** Equal for pieces that find the same documents. */
  readonly key: string;
  readonly values: ValuesByAttribute<Value>;
}

/** Past this many combinations of a resolver's values, they stay together in one piece. */
const MOST_COMBINATIONS = 64;

/**
 * Splits a record's values into smaller pools whose direct matches, together, are exactly the record's. Records that
 * share a placeholder then share a piece, and its crowd is fetched once instead of once for each of them.
 */
export function directPieces<Value>(values: ValuesByAttribute<Value>, plan: JobPlan): Piece<Value>[] {
  const usable = plan.resolvers.filter(({ attributes }) => attributes.every((name) => values.has(name)));
  const only = (resolvers: readonly Resolver[]): Map<string, readonly Value[]> =>
    new Map([...values].filter(([name]) => resolvers.some(({ attributes }) => attributes.includes(name))));
  const { pluginQuirks, maxDocsPerQuery } = plan.settings;
  const splits = maxDocsPerQuery === undefined && (!pluginQuirks || plan.indices.every(({ isMonotone }) => isMonotone));
  const poolsFor = (resolver: Resolver): ValuesByAttribute<Value>[] => {
    // Heavier resolvers keep all their values, since they veto.
    const vetoes = only(usable.filter(({ weight }) => weight > resolver.weight));
    const own = [...only([resolver])].filter(([name]) => !vetoes.has(name));
    const inPiece = (name: string): boolean => vetoes.has(name) || resolver.attributes.includes(name);
    // A lighter resolver would run here without some of the vetoes that it must face.
    const wakesLighter = usable.some(({ weight, attributes }) => weight < resolver.weight && attributes.every(inPiece));
    return wakesLighter ? [only(usable)] : combinations(own).map((chosen) => new Map([...vetoes, ...chosen]));
  };
  const pieces = (splits ? usable.flatMap(poolsFor) : [only(usable)]).map((pool) => ({
    key: JSON.stringify([...pool]),
    values: pool,
  }));
  return [...new Map(pieces.map((piece) => [piece.key, piece])).values()];
}

type Entry<Value> = readonly [string, readonly Value[]];

function combinations<Value>(entries: readonly Entry<Value>[]): (readonly Entry<Value>[])[] {
  if (entries.reduce((count, [, values]) => count * values.length, 1) > MOST_COMBINATIONS) return [entries];
  return entries.reduce<Entry<Value>[][]>(
    (chosen, [name, values]) =>
      chosen.flatMap((others) => values.map((value): Entry<Value>[] => [...others, [name, [value]]])),
    [[]],
  );
}
