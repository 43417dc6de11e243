import { RecentCache } from "../base/recent-cache.js";
import { IntList } from "../base/tables/int-list.js";
import { TextTable } from "../base/tables/text-table.js";
import { compareUnits } from "../base/text.js";
import type { Span } from "./markup.js";
import { merged, PhraseTable, spellingsOf } from "./phrases.js";
import type { WordReader } from "./words.js";

export interface GazetteerSettings {
  /** What a mention may be: an attribute, or several whose values stand one after the other. */
  readonly names: readonly (readonly string[])[];
  /** The attributes that may settle a shared name. */
  readonly context: readonly string[];
  readerOf(attribute: string): WordReader;
}

export interface Mention extends Span {
  /** The entities that it may name, sorted. */
  readonly candidates: readonly string[];
  /** The attributes that it is a value of. */
  readonly attributes: readonly string[];
}

/** Phrases with the entities that hold them, for each way of reading a text. */
export type Clues = ReadonlyMap<WordReader, PhraseTable<string>>;

/** Shorter values, such as an initial or a country code, turn up by chance. */
const SHORTEST_NAME = 2;
const SHORTEST_CLUE = 3;
const LONGEST_VALUE = 1_000;
const MOST_COMBINATIONS = 100;

/** The names of all entities, and their other values. Records come first and IDs last, as linking needs all records. */
export class Gazetteer {
  /** For each name of the settings, the records that bear each phrase. */
  private readonly tables: PhraseTable<number>[];
  private readonly texts = new TextTable();
  /** Record `r` has the pairs from `starts[r]` up to `starts[r + 1]`: a position in `context`, and one in `texts`. */
  private readonly starts = new IntList();
  private readonly pairs = new IntList();
  private entityIds: readonly (string | undefined)[] = [];
  private readonly members = new Map<string, number[]>();
  private readonly cachedClues = new RecentCache<Clues>({ weight: 100_000 });

  constructor(private readonly settings: GazetteerSettings) {
    this.tables = settings.names.map(() => new PhraseTable());
    this.starts.push(0);
  }

  /** Adds the next record, by its values for each attribute. */
  add(valuesOf: (attribute: string) => readonly string[]): void {
    const { names, context, readerOf } = this.settings;
    const record = this.starts.length - 1;
    for (const [at, parts] of names.entries()) {
      for (const name of joined(parts.map(valuesOf))) {
        for (const spelling of spelled(name, readerOf(parts[0]), SHORTEST_NAME)) this.tables[at].add(spelling, record);
      }
    }
    for (const [at, attribute] of context.entries()) {
      for (const value of valuesOf(attribute)) {
        this.pairs.push(at);
        this.pairs.push(this.texts.intern(value));
      }
    }
    this.starts.push(this.pairs.length);
  }

  /** Gives each record its entity, in the order in which they were added. One without any is never mentioned. */
  identify(entityIds: readonly (string | undefined)[]): void {
    this.entityIds = entityIds;
    for (const [record, id] of entityIds.entries()) {
      if (id !== undefined && !this.members.get(id)?.push(record)) this.members.set(id, [record]);
    }
  }

  /** Every name in the text, overlapping ones included. */
  mentionsIn(text: string): Mention[] {
    const { names, readerOf } = this.settings;
    const words = new Map([...new Set(names.map(([first]) => readerOf(first)))].map((it) => [it, it.read(text)]));
    const occurrences = names.flatMap((attributes, at) =>
      this.tables[at]
        .find(text, words.get(readerOf(attributes[0])) ?? [])
        .map(({ start, end, items: records }) => ({ start, end, items: [{ attributes, records }] })),
    );
    return merged(occurrences).flatMap(({ start, end, items }) => {
      const ids = new Set(items.flatMap(({ records }) => records.flatMap((record) => this.entityIds[record] ?? [])));
      const attributes = items.flatMap((item) => item.attributes);
      return ids.size === 0 ? [] : { start, end, candidates: [...ids].sort(compareUnits), attributes };
    });
  }

  /** The values of a mention's candidates, other than those of its own attributes. */
  cluesFor({ candidates, attributes }: Mention): Clues {
    const key = JSON.stringify([candidates, attributes]);
    const known = this.cachedClues.get(key);
    if (known) return known;
    const clues = new Map<WordReader, PhraseTable<string>>();
    for (const id of candidates) {
      for (const { attribute, value } of this.contextOf(id).filter((it) => !attributes.includes(it.attribute))) {
        const reader = this.settings.readerOf(attribute);
        const table = clues.get(reader) ?? new PhraseTable();
        clues.set(reader, table);
        for (const spelling of spelled(value, reader, SHORTEST_CLUE)) table.add(spelling, id);
      }
    }
    return this.cachedClues.set(
      key,
      clues,
      [...clues.values()].reduce((sum, { size }) => sum + size, candidates.length),
    );
  }

  private contextOf(entityId: string): { attribute: string; value: string }[] {
    const [starts, pairs] = [this.starts.items, this.pairs.items];
    const values: { attribute: string; value: string }[] = [];
    for (const record of this.members.get(entityId) ?? []) {
      for (let at = starts[record]; at < starts[record + 1]; at += 2) {
        values.push({ attribute: this.settings.context[pairs[at]], value: this.texts.text(pairs[at + 1]) });
      }
    }
    return values;
  }
}

function spelled(value: string, reader: WordReader, shortest: number): string[] {
  if (value.length > LONGEST_VALUE) return [];
  return spellingsOf(value, reader.read(value)).filter(({ length }) => length >= shortest);
}

/** Each way to take one value of every part. */
function joined([first, ...rest]: readonly (readonly string[])[]): readonly string[] {
  if (rest.length === 0) return first;
  const endings = joined(rest).slice(0, MOST_COMBINATIONS);
  return first.slice(0, MOST_COMBINATIONS).flatMap((value) => endings.map((ending) => `${value} ${ending}`));
}
