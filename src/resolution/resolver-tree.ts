import { compareUnits } from "../base/text.js";
import type { Formula } from "../engines/engine.js";
import { allOf, anyOf } from "../engines/formula.js";
import type { Resolver } from "../model/entity-model.js";

/** Resolvers as a prefix tree of their attributes, so that one which several share is asked for once. */
export type ResolverTree = ReadonlyMap<string, ResolverTree>;

/**
 * Nothing marks where a resolver ends, so one that a longer one extends has no effect: it is shadowed. The attributes
 * that would cost most to repeat come first; with equal costs that is the plugin's order.
 */
export function resolverTree(resolvers: readonly Resolver[], costOf = (_attribute: string): number => 1): ResolverTree {
  const saving = (attribute: string): number =>
    (resolvers.filter(({ attributes }) => attributes.includes(attribute)).length - 1) * costOf(attribute);
  return treeOf(
    resolvers.map(({ attributes }) => attributes.toSorted((a, b) => saving(b) - saving(a) || compareUnits(a, b))),
  );
}

function treeOf(lists: readonly (readonly string[])[]): ResolverTree {
  const heads = [...new Set(lists.flatMap((list) => list.slice(0, 1)))].sort(compareUnits);
  return new Map(
    heads.map((head) => [head, treeOf(lists.filter(([first]) => first === head).map((list) => list.slice(1)))]),
  );
}

export function treeFormula(tree: ResolverTree, leafOf: (attribute: string) => Formula): Formula {
  return anyOf(
    [...tree].map(([attribute, rest]) =>
      rest.size === 0 ? leafOf(attribute) : allOf([leafOf(attribute), treeFormula(rest, leafOf)]),
    ),
  );
}

export function extendsAnother(resolver: Resolver, resolvers: readonly Resolver[]): boolean {
  return resolvers.some(
    ({ attributes }) =>
      attributes.length < resolver.attributes.length && attributes.every((name) => resolver.attributes.includes(name)),
  );
}

/** The resolvers of each weight, heaviest first. */
export function weightLevels(resolvers: readonly Resolver[]): Resolver[][] {
  const weights = [...new Set(resolvers.map(({ weight }) => weight))].sort((a, b) => b - a);
  return weights.map((level) => resolvers.filter(({ weight }) => weight === level));
}
