import { isObject, type Json, type JsonObject, stringifyJson } from "../base/json.js";
import type { DocumentKey, Formula, PoolValues } from "./engine.js";

interface Measured {
  /** Equal trees have equal keys. */
  readonly key: string;
  /** About how many clauses it counts for on a cluster. */
  readonly weight: number;
}

export interface Leaf extends Measured {
  readonly kind: "leaf";
  readonly clause: JsonObject;
  /** Set for a plain `term` clause, which can join a `terms` clause. */
  readonly term?: { readonly field: string; readonly value: Json };
}

export interface Group extends Measured {
  readonly kind: "any" | "all";
  readonly of: readonly QueryTree[];
}

/** A formula with its values filled in: flat, and free of repeats. */
export type QueryTree = Leaf | Group | (Measured & { readonly kind: "not"; readonly of: QueryTree });

/** A `terms` clause holds 65,536 values, and a query 1,024 clauses. */
const TERM_WEIGHT = 1 / 64;

/** `nestedPaths` are the fields that the index maps as `nested`. */
export function treeOf(formula: Formula, pool: PoolValues, nestedPaths: readonly string[]): QueryTree {
  const expand = (part: Formula): QueryTree => treeOf(part, pool, nestedPaths);
  switch (formula.kind) {
    case "pooled": {
      const values = pool.get(formula.attribute) ?? [];
      return group(
        "any",
        formula.matchers.flatMap((matcher) => values.map((value) => leaf(matcher.clause(value)))),
      );
    }
    case "match":
      return leaf(formula.matcher.clause(formula.value));
    case "any":
    case "all":
      return group(formula.kind, formula.of.map(expand));
    case "not":
      return not(expand(formula.of));
    case "exists":
      return exists(formula.field, formula.inNested ? nestedPaths : []);
    case "ids":
      return leaf({ ids: { values: [...formula.ids] } });
  }
}

export function group(kind: Group["kind"], parts: readonly QueryTree[]): QueryTree {
  const distinct = new Map<string, QueryTree>();
  for (const part of parts) {
    if (part.kind === kind) for (const inner of part.of) distinct.set(inner.key, inner);
    // Nothing sinks an `all`, and everything fills an `any`.
    else if (part.kind !== "leaf" && part.kind !== "not" && part.of.length === 0) return part;
    else distinct.set(part.key, part);
  }
  const of = [...distinct.values()];
  return of.length === 1 ? of[0] : { kind, of, key: `${kind}(${[...distinct.keys()]})`, weight: weightOf(of) };
}

export function not(tree: QueryTree): QueryTree {
  return tree.kind === "not" ? tree.of : { kind: "not", of: tree, key: `not(${tree.key})`, weight: tree.weight };
}

export function leaf(clause: JsonObject): Leaf {
  const term = plainTerm(clause);
  return { kind: "leaf", clause, term, key: stringifyJson(clause), weight: term ? TERM_WEIGHT : 1 };
}

export function weightOf(trees: readonly QueryTree[]): number {
  return trees.reduce((sum, tree) => sum + tree.weight, 0);
}

/** Matches just these documents, in a search of `searched`, which may be an alias over indices that share IDs. */
export function documentsTree(keys: readonly DocumentKey[], searched: string): QueryTree {
  const idsByIndex = new Map<string, string[]>();
  for (const { index, id } of keys) {
    const ids = idsByIndex.get(index);
    if (ids) ids.push(id);
    else idsByIndex.set(index, [id]);
  }
  const parts = [...idsByIndex].map(([index, values]) => {
    const ids = { ids: { values } };
    return leaf(index === searched ? ids : { bool: { filter: [{ term: { _index: index } }, ids] } });
  });
  return group("any", parts);
}

function exists(field: string, nestedPaths: readonly string[]): QueryTree {
  const query = { exists: { field } };
  const paths = nestedPaths.filter((path) => `${field}.`.startsWith(`${path}.`));
  return group("any", [leaf(query), ...paths.map((path) => leaf({ nested: { path, query, ignore_unmapped: true } }))]);
}

function plainTerm(clause: JsonObject): Leaf["term"] {
  const [field, given] = soleEntry(soleValue(clause, "term")) ?? [];
  const value = isObject(given) ? soleValue(given, "value") : given;
  if (field === undefined || value === undefined || value === null) return undefined;
  return isObject(value) || Array.isArray(value) ? undefined : { field, value };
}

function soleEntry(object: Json | undefined): [string, Json] | undefined {
  const entries = isObject(object) ? Object.entries(object) : [];
  return entries.length === 1 ? entries[0] : undefined;
}

function soleValue(object: JsonObject, key: string): Json | undefined {
  return Object.hasOwn(object, key) ? soleEntry(object)?.[1] : undefined;
}
