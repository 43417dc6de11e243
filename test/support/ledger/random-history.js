import { between, pick, seededRandom, several } from "../analysis/random.js";

const ATTRIBUTES = ["mail", "name", "phone", "town"];
// "robin" is two edits from "robert", which AUTO allows only the longer. One word of a name matches two, but not back.
const NAMES = ["kim", "kin", "kim roe", "roe", "robin", "robert", "al", "alf", "lee", "sam lee", "sam"];
const match = (options) => ({ clause: { match: { "{{ field }}": { query: "{{ value }}", ...options } } } });
const MATCHERS = {
  exact: { clause: { term: { "{{ field }}": "{{ value }}" } } },
  all_words: match({ operator: "and" }),
  typos: match({ operator: "and", fuzziness: "AUTO" }),
};
const keyword = { type: "keyword" };

/** It needs only what every test server has. */
export const DEFINITION = {
  mappings: { properties: { id: keyword, mail: keyword, name: { type: "text" }, phone: keyword, town: keyword } },
};

/** Records, a model and decisions that change at random, with values so few that entities merge and split. */
export class RandomHistory {
  /** For each index, its documents by ID. */
  documents;
  decisions = [];

  constructor(seed, indexNames) {
    this.random = seededRandom(seed);
    this.documents = new Map(indexNames.map((name) => [name, new Map()]));
    this.#changeModel();
    several(this.random, 20, 30, () => this.#put());
  }

  step() {
    const { random } = this;
    const draw = random();
    if (draw < 0.1) this.#changeModel();
    else if (draw < 0.2) this.#changeDecisions();
    else if (draw < 0.95)
      several(random, 1, 3, () => pick(random, [this.#put, this.#put, this.#edit, this.#delete]).call(this));
  }

  get world() {
    const indices = [...this.documents].map(([name, documents]) => [
      name,
      { definition: DEFINITION, documents: [...documents.values()] },
    ]);
    return { model: this.model, resolution: this.resolution, indices: Object.fromEntries(indices) };
  }

  get keys() {
    return [...this.documents].flatMap(([name, documents]) => [...documents.keys()].map((id) => `${name}/${id}`));
  }

  #value(attribute) {
    if (attribute === "name") return pick(this.random, NAMES);
    return this.random() < 0.05 ? "none" : `${attribute}${between(this.random, 1, attribute === "mail" ? 20 : 7)}`;
  }

  /** IDs are few too, so that a deleted record often comes back. */
  #put() {
    const id = String(between(this.random, 1, 24));
    const values = ATTRIBUTES.filter(() => this.random() < 0.6).map((name) => [name, this.#value(name)]);
    pick(this.random, [...this.documents.values()]).set(id, { id, ...Object.fromEntries(values) });
  }

  #edit() {
    const documents = pick(this.random, [...this.documents.values()]);
    const document = pick(this.random, [...documents.values()]);
    const field = pick(this.random, [...ATTRIBUTES, "note"]);
    if (document) documents.set(document.id, { ...document, [field]: this.#value(field) });
  }

  #delete() {
    const documents = pick(this.random, [...this.documents.values()]);
    documents.delete(pick(this.random, [...documents.keys()]));
  }

  #changeModel() {
    const { random } = this;
    const isWeighted = random() < 0.3;
    const pairs = several(random, 1, 2, () =>
      pick(random, [
        ["name", "phone"],
        ["phone", "town"],
        ["name", "town"],
        ["name", "phone", "town"],
      ]),
    );
    const resolvers = [["mail"], ...pairs].map((attributes, at) => [
      `r${at}`,
      { attributes, weight: isWeighted ? between(random, 0, 1) : 0 },
    ]);
    const byName = pick(random, ["all_words", "typos"]);
    const fields = Object.fromEntries(
      ATTRIBUTES.map((name) => [name, { attribute: name, matcher: name === "name" ? byName : "exact" }]),
    );
    this.model = {
      attributes: Object.fromEntries(ATTRIBUTES.map((name) => [name, {}])),
      resolvers: Object.fromEntries(resolvers),
      matchers: MATCHERS,
      indices: Object.fromEntries([...this.documents.keys()].map((name) => [name, { fields }])),
    };
    this.resolution = {
      max_hops: pick(random, [100, 100, 100, 1, 0]),
      max_job_size: pick(random, [100, 100, 6, 3]),
      ignore_values: { mail: ["none"] },
    };
  }

  /** No record is named twice, so there is no contradiction. Those with one mail address are most likely one entity. */
  #changeDecisions() {
    const free = this.keys.sort(() => this.random() - 0.5);
    const mailOf = (key) => this.documents.get(key.split("/")[0]).get(key.split("/")[1]).mail;
    this.decisions = several(this.random, 0, 3, () => {
      const first = free.pop();
      if (this.random() < 0.3) return { same: [first, free.pop()] };
      const [other] = free.splice(
        free.findIndex((key) => mailOf(key) === mailOf(first)),
        1,
      );
      return { different: [first, other] };
    });
  }
}

/** Each record with its entity field, as every sink must leave it, under `keyOf(index, id)` unless that is false. */
export function labelled(history, ids, keyOf) {
  const sizeOf = (id) => [...ids.values()].filter((other) => other === id).length;
  const entries = [...history.documents].flatMap(([index, byId]) =>
    [...byId].map(([id, document]) => {
      const entity = ids.get(`${index}/${id}`);
      return [keyOf(index, id), { ...document, entity: { id: entity, size: sizeOf(entity) } }];
    }),
  );
  return Object.fromEntries(entries.filter(([key]) => key));
}
