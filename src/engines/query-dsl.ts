import type { Json, JsonObject } from "../base/json.js";
import type { Search, SearchTuning } from "./engine.js";
import { documentsTree, group, leaf, not, type QueryTree, treeOf } from "./query-tree.js";

/** What a search needs to know of its index. */
export interface SearchContext {
  /** Query DSL that every hit must also meet. */
  readonly filter?: JsonObject;
  /** The fields that are mapped as `nested`. */
  readonly nestedPaths?: readonly string[];
}

/** A search with its values filled in. */
export interface ExpandedSearch {
  readonly tree: QueryTree;
  readonly questions: readonly QueryTree[];
  /** The filter, and the documents to leave out. It stays whole where the tree has to be split. */
  readonly bounds: QueryTree;
}

const QUESTION = "onefold:question:";
const QUESTION_NAME = new RegExp(`^${QUESTION}\\d+$`);

/** The body of the `_search` request that answers a search. */
export function renderSearch(search: Search, context: SearchContext = {}): JsonObject {
  const body = renderBody(expandSearch(search, context), search.tuning);
  return search.limit === undefined ? body : { ...body, size: search.limit };
}

export function expandSearch(search: Search, { filter, nestedPaths = [] }: SearchContext): ExpandedSearch {
  const bounds: QueryTree[] = filter ? [leaf(filter)] : [];
  if (search.seen.length > 0) bounds.push(not(documentsTree(search.seen, search.index)));
  return {
    tree: treeOf(search.formula, search.pool, nestedPaths),
    questions: (search.questions ?? []).map((question) => treeOf(question, search.pool, nestedPaths)),
    bounds: group("all", bounds),
  };
}

export function renderBody({ tree, questions, bounds }: ExpandedSearch, tuning: SearchTuning = {}): JsonObject {
  let filter = renderTree(group("all", [tree, bounds]));
  if (questions.length > 0) {
    // Beside a filter, `should` decides nothing. The cluster only reports which of the names each hit meets.
    const should = questions.map((question, at) => ({ bool: { _name: QUESTION + at, filter: renderTree(question) } }));
    filter = { bool: { filter, should, minimum_should_match: 0 } };
  }
  const body: JsonObject = { _source: true, query: { constant_score: { filter } } };
  if (tuning.timeout !== undefined) body.timeout = tuning.timeout;
  if (tuning.profile) body.profile = true;
  if (tuning.seqNoPrimaryTerm) body.seq_no_primary_term = true;
  if (tuning.version) body.version = true;
  return body;
}

/** The positions of the questions among a hit's `matched_queries`, which also holds the names in users' matchers. */
export function answersIn(names: readonly string[] = []): number[] {
  const ours = names.filter((name) => QUESTION_NAME.test(name));
  return ours.map((name) => Number(name.slice(QUESTION.length))).sort((a, b) => a - b);
}

function renderTree(tree: QueryTree): JsonObject {
  switch (tree.kind) {
    case "leaf":
      return tree.clause;
    case "not":
      return { bool: { must_not: [renderTree(tree.of)] } };
    case "all":
      return renderAll(tree.of);
    case "any":
      return renderAny(tree.of);
  }
}

function renderAll(parts: readonly QueryTree[]): JsonObject {
  if (parts.length === 0) return { match_all: {} };
  const filter = parts.filter((part) => part.kind !== "not").map(renderTree);
  const excluded = parts.filter((part) => part.kind === "not").map((part) => renderTree(part.of));
  return { bool: { ...(filter.length > 0 && { filter }), ...(excluded.length > 0 && { must_not: excluded }) } };
}

function renderAny(parts: readonly QueryTree[]): JsonObject {
  const should: JsonObject[] = [];
  const merged = new Map<string, { at: number; values: Json[] }>();
  for (const part of parts) {
    const term = part.kind === "leaf" ? part.term : undefined;
    const earlier = term && merged.get(term.field);
    if (term && earlier) {
      earlier.values.push(term.value);
      should[earlier.at] = { terms: { [term.field]: earlier.values } };
      continue;
    }
    if (term) merged.set(term.field, { at: should.length, values: [term.value] });
    should.push(renderTree(part));
  }
  if (should.length === 0) return { match_none: {} };
  return should.length === 1 ? should[0] : { bool: { should } };
}
