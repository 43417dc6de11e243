import type { Formula } from "../engines/engine.js";
import { allOf, anyOf, matchersOf, not } from "../engines/formula.js";
import type { Resolver } from "../model/entity-model.js";
import { mostEdits } from "../model/fuzzy-clauses.js";
import { extendsAnother, resolverTree, treeFormula, weightLevels } from "./resolver-tree.js";

type LeafOf = (attribute: string) => Formula;

/** About what a clause costs a cluster, by the edits that it allows. */
const COST_OF_EDITS = [1, 8, 50];

/** The documents that match some resolver in all its attributes. Weights veto them afterwards: see `survivesVeto`. */
export function anyResolver(resolvers: readonly Resolver[], leafOf: LeafOf): Formula {
  const costOf = (attribute: string): number =>
    matchersOf(leafOf(attribute)).reduce((sum, matcher) => sum + COST_OF_EDITS[mostEdits(matcher.clause(""))], 0);
  return anyOf(
    weightLevels(resolvers).map((level) =>
      // A resolver that extends another finds nothing more, and would shadow it in the tree.
      treeFormula(
        resolverTree(
          level.filter((resolver) => !extendsAnother(resolver, level)),
          costOf,
        ),
        leafOf,
      ),
    ),
  );
}

/**
 * A document stands if a resolver matches it and no heavier one disagrees, which one does when the document has all
 * its attributes and does not match. This is no part of the query, because an index cannot tell a blank or an ignored
 * value from a real one.
 */
export function survivesVeto(
  levels: readonly (readonly Resolver[])[],
  matches: (attribute: string) => boolean,
  has: (attribute: string) => boolean,
): boolean {
  for (const level of levels) {
    if (level.some(({ attributes }) => attributes.every(matches))) return true;
    if (level.some(({ attributes }) => attributes.every(has))) return false;
  }
  return false;
}

/**
 * The plugin's query. Only the lightest resolvers find documents, a longer resolver shadows a shorter one, and a veto
 * looks for a field that is named like the attribute.
 */
export function pluginFormula(resolvers: readonly Resolver[], leafOf: LeafOf): Formula {
  const levels = weightLevels(resolvers);
  const passes = (resolver: Resolver): Formula =>
    anyOf([
      ...resolver.attributes.map((field) => not({ kind: "exists", field, inNested: false })),
      allOf(resolver.attributes.map(leafOf)),
    ]);
  return allOf([treeFormula(resolverTree(levels.at(-1) ?? []), leafOf), ...levels.slice(0, -1).flat().map(passes)]);
}
