// The definition of an entity, with no shortcut: one job per record, in which every hop tests every document against
// every pooled value. It shares only the reading of values and the meaning of one clause with the real linkers.
import { factsOf } from "#dist/engines/embedded/embedded-engine.js";
import { compileQuery } from "#dist/engines/embedded/queries/compile-query.js";
import { evaluate } from "#dist/engines/embedded/queries/evaluate.js";
import { StoredDocument } from "#dist/engines/embedded/store/stored-document.js";
import { parseModel } from "#dist/model/parse-model.js";
import { JobPlan } from "#dist/resolution/job-plan.js";
import { groupsOf, storedIndices } from "./link-world.js";

export async function linkPlainly(world) {
  const { max_hops: maxHops = 100, max_job_size: maxSize = 100, ignore_values: ignoreValues } = world.resolution ?? {};
  const model = parseModel(world.model, { runnable: true });
  const records = await recordsOf(world, new JobPlan(model, { ignoreValues }));
  const labels = records.map((_, at) => at);
  let runaways = 0;
  for (const [at, record] of records.entries()) {
    const { hits, runaway } = plainJob(record, records, [...model.resolvers.values()], maxHops, maxSize);
    if (runaway) runaways++;
    const joined = new Set([at, ...hits.map((hit) => records.indexOf(hit))].map((member) => labels[member]));
    for (const [other, label] of labels.entries()) if (joined.has(label)) labels[other] = Math.min(...joined);
  }
  return { groups: groupsOf(labels), runaways };
}

async function recordsOf(world, plan) {
  return (await storedIndices(world)).flatMap((stored) => {
    const { name } = stored.data;
    const reader = plan.reader(name, factsOf(stored.mapping));
    const fieldsOf = (attribute) => plan.indices.find((index) => index.name === name).fieldsOf(attribute);
    const compiled = new Map();
    const conditions = (attribute, value) => {
      const key = `${attribute}:${value}`;
      const compile = ({ bound }) => compileQuery(bound.clause(value), stored.mapping, stored);
      if (!compiled.has(key)) compiled.set(key, fieldsOf(attribute).map(compile));
      return compiled.get(key);
    };
    return world.indices[name].documents.map((document, number) => {
      const { found } = reader.valuesOf(document);
      const view = new StoredDocument(stored, number);
      return {
        values: found.map(({ from, text }) => [from.attribute.name, text]),
        isSearchedBy: (attribute) => fieldsOf(attribute).length > 0,
        has: (attribute) =>
          found.some(({ from }) => fieldsOf(attribute).some(({ field }) => field.name === from.field)),
        matches: (attribute, value) => conditions(attribute, value).some((condition) => evaluate(condition, view)),
      };
    });
  });
}

function plainJob(own, records, resolvers, maxHops, maxSize) {
  const result = [own];
  let direct;
  for (let hop = 0; maxHops < 0 || hop <= maxHops; hop++) {
    const pool = result.flatMap(({ values }) => values);
    const hits = records.filter((record) => !result.includes(record) && isHit(record, pool, resolvers));
    direct ??= hits;
    result.push(...hits);
    if (result.length > maxSize) return { hits: direct, runaway: true };
    if (hits.length === 0) break;
  }
  return { hits: result, runaway: false };
}

function isHit(record, pool, resolvers) {
  const usable = resolvers.filter(({ attributes }) =>
    attributes.every((attribute) => record.isSearchedBy(attribute) && pool.some(([name]) => name === attribute)),
  );
  const agrees = ({ attributes }) =>
    attributes.every((attribute) => pool.some(([name, value]) => name === attribute && record.matches(name, value)));
  const disagrees = (resolver) => resolver.attributes.every(record.has) && !agrees(resolver);
  return usable.some((it) => agrees(it) && !usable.some((other) => other.weight > it.weight && disagrees(other)));
}
