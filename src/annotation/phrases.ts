import type { Span } from "./markup.js";
import { SPACE, type Word } from "./words.js";

/** Joins two words that have the end of a sentence or a paragraph between them. */
const STOP = `${SPACE}.${SPACE}`;
const MOST_SPELLINGS = 32;
const HARD_BREAK = /[!?;。](?:\s|$)|\n\s*\n/;
const LEGAL_FORM = /^(?:ag|bv|co|company|corp|corporation|gmbh|inc|incorporated|limited|llc|llp|ltd|nv|plc|sa)$/i;
const ABBREVIATION = /^(?:\p{L}|.*\..*|dr|jr|mr|mrs|ms|mt|prof|rev|sr|st|bros|co|corp|inc|ltd)$/iu;

export interface Occurrence<Item> extends Span {
  readonly items: readonly Item[];
}

/** The spellings under which a value is found, from its words. */
export function spellingsOf(text: string, all: readonly Word[]): string[] {
  const words = all.filter(({ isOwner }) => !isOwner);
  // An analyzer that drops legal forms means "Acme" to stand for "Acme Inc".
  const needed = words.findLastIndex((word) => !(word.isDropped && LEGAL_FORM.test(word.forms[0])));
  if (needed < 0) return [];
  const spellings = new Set<string>();
  const open = startingAt(words, 0).flatMap((at) => words[at].forms.map((spelling) => ({ at, spelling })));
  for (let path = open.pop(); path && spellings.size < MOST_SPELLINGS; path = open.pop()) {
    const { at, spelling } = path;
    if (words[at].end >= words[needed].end) spellings.add(spelling);
    for (const next of following(words, at)) {
      for (const joint of new Set([jointBetween(text, words[at], words[next]), SPACE])) {
        for (const form of words[next].forms) open.push({ at: next, spelling: spelling + joint + form });
      }
    }
  }
  return [...spellings];
}

/** The words of a text by their first token, so that a search for a few phrases need not read them all. */
export class Concordance {
  readonly places = new Map<string, number[]>();

  constructor(readonly words: readonly Word[]) {
    for (const [at, { forms }] of words.entries()) {
      for (const first of forms.map(firstToken)) if (!this.places.get(first)?.push(at)) this.places.set(first, [at]);
    }
  }
}

/** Finds many phrases in a text at once. */
export class PhraseTable<Item> {
  /** Holds the beginnings of each spelling too, with no items. */
  private readonly entries = new Map<string, Item[] | null>();

  get size(): number {
    return this.entries.size;
  }

  add(spelling: string, item: Item): void {
    const { entries } = this;
    const items = entries.get(spelling);
    if (items) {
      if (items.at(-1) !== item) items.push(item);
      return;
    }
    entries.set(spelling, [item]);
    for (let end = spelling.indexOf(SPACE); end >= 0; end = spelling.indexOf(SPACE, end + 1)) {
      if (!entries.has(spelling.slice(0, end))) entries.set(spelling.slice(0, end), null);
    }
  }

  /** As `find`, for a small table. */
  findIn(text: string, { words, places }: Concordance): Occurrence<Item>[] {
    return this.find(text, words, new Set([...this.entries.keys()].flatMap((entry) => places.get(entry) ?? [])));
  }

  /** Every occurrence, overlapping ones included. A span may come more than once. */
  find(text: string, words: readonly Word[], firsts: Iterable<number> = words.keys()): Occurrence<Item>[] {
    const found: Occurrence<Item>[] = [];
    const open: { start: number; at: number; before: string }[] = [];
    for (const first of firsts) {
      open.push({ start: words[first].start, at: first, before: "" });
      for (let path = open.pop(); path; path = open.pop()) {
        const { start, at, before } = path;
        for (const form of words[at].forms) {
          const items = this.entries.get(before + form);
          if (items === undefined) continue;
          if (items) found.push({ start, end: words[at].end, items });
          for (const next of following(words, at)) {
            open.push({ start, at: next, before: before + form + jointBetween(text, words[at], words[next]) });
          }
        }
      }
    }
    return found;
  }
}

/** Of spans that overlap, the longest stays, and then the first. The result is in the order of the text. */
export function longestOf<S extends Span>(spans: readonly S[], taken: readonly Span[] = []): S[] {
  const size = [...spans, ...taken].reduce((most, { end }) => Math.max(most, end), 0);
  const isTaken = new Uint8Array(size);
  for (const { start, end } of taken) isTaken.fill(1, start, end);
  const kept = spans
    .toSorted((a, b) => b.end - b.start - (a.end - a.start) || a.start - b.start)
    .filter(({ start, end }) => !isTaken.subarray(start, end).includes(1) && isTaken.fill(1, start, end));
  return kept.sort((a, b) => a.start - b.start);
}

/** One occurrence for each span, with the items of all. */
export function merged<Item>(occurrences: readonly Occurrence<Item>[]): Occurrence<Item>[] {
  const bySpan = new Map<string, Occurrence<Item>>();
  for (const { start, end, items } of occurrences) {
    const earlier = bySpan.get(`${start} ${end}`)?.items;
    bySpan.set(`${start} ${end}`, { start, end, items: earlier ? [...new Set([...earlier, ...items])] : items });
  }
  return [...bySpan.values()];
}

function firstToken(form: string): string {
  return form.split(SPACE, 1)[0];
}

function following(words: readonly Word[], at: number): number[] {
  let next = at + 1;
  while (next < words.length && words[next].start < words[at].end) next++;
  return startingAt(words, next);
}

function startingAt(words: readonly Word[], first: number): number[] {
  const positions: number[] = [];
  for (let at = first; at < words.length && words[at].start === words[first].start; at++) positions.push(at);
  return positions;
}

function jointBetween(text: string, word: Word, next: Word): string {
  const gap = text.slice(word.end, next.start);
  if (gap === " ") return SPACE;
  const endsSentence = /\.\W*\s/.test(gap.slice(0, 8)) && !ABBREVIATION.test(text.slice(word.start, word.end));
  return endsSentence || word.isOwner || HARD_BREAK.test(gap) ? STOP : SPACE;
}
