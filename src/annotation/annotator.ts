import type { Gazetteer, Mention } from "./gazetteer.js";
import { type Annotation, canBeMarked, type Span, weave } from "./markup.js";
import { Concordance, longestOf, merged } from "./phrases.js";
import type { Prose } from "./prose.js";
import type { TextAnalysis } from "./text-analysis.js";
import type { WordReader } from "./words.js";

/** A span that an outside recognizer found. */
export interface GivenSpan extends Mention {
  /** Its candidates only resemble it, so even a single one needs another attribute to confirm it. */
  readonly isLoose: boolean;
}

export interface Passage {
  readonly text: string;
  readonly spans?: readonly GivenSpan[];
}

export interface UnmarkedMention extends Span {
  /** Which of the passages it is in. */
  readonly passage: number;
  readonly candidates: readonly string[];
  readonly reason: "ambiguous" | "unconfirmed" | "unknown" | "brackets";
}

export interface Annotated {
  /** One for each passage. */
  readonly texts: readonly string[];
  /** The annotation values, once each, in the order of the text. */
  readonly values: readonly string[];
  readonly marked: number;
  readonly unmarked: readonly UnmarkedMention[];
}

type Spotted = Mention & { readonly isLoose?: boolean };

interface Reading {
  readonly prose: Prose;
  readonly mentions: readonly Spotted[];
  readonly words: Map<WordReader, Concordance>;
}

/** Marks the mentions of entities in one document at a time. It never guesses. */
export class Annotator {
  constructor(
    private readonly gazetteer: Gazetteer,
    private readonly analysis: TextAnalysis,
    private readonly prefix: string,
  ) {}

  /** `otherTexts` gives the document's other values, which may settle a shared name too. */
  annotate(passages: readonly Passage[], otherTexts: () => readonly string[] = () => []): Annotated {
    const readings = passages.map((passage) => this.read(passage));
    const entityOf = this.settler(readings, otherTexts);
    const annotations: Annotation[][] = passages.map(() => []);
    const unmarked: UnmarkedMention[] = [];
    for (const [passage, { mentions }] of readings.entries()) {
      for (const mention of mentions) {
        const { start, end, candidates } = mention;
        const id = entityOf(mention);
        if (id === undefined) unmarked.push({ passage, start, end, candidates, reason: doubtAbout(mention) });
        else if (canBeMarked(passages[passage].text.slice(start, end))) {
          annotations[passage].push({ start, end, value: this.prefix + id });
        } else unmarked.push({ passage, start, end, candidates: [id], reason: "brackets" });
      }
    }
    const texts = passages.map(({ text }, at) => weave(text, annotations[at]));
    const values = annotations.flat().map(({ value }) => value);
    return { texts, values: [...new Set(values)], marked: values.length, unmarked };
  }

  private read({ text, spans = [] }: Passage): Reading {
    const prose = this.analysis.prose(text);
    const found = longestOf(this.gazetteer.mentionsIn(prose.text)).map((it) => ({ ...it, ...prose.originalSpan(it) }));
    const firm = longestOf<Spotted>([
      ...spans.filter(({ isLoose }) => !isLoose),
      ...found.filter((it) => it.start < it.end),
    ]);
    const loose = longestOf(
      spans.filter(({ isLoose }) => isLoose),
      firm,
    );
    return { prose, mentions: [...firm, ...loose].sort((a, b) => a.start - b.start), words: new Map() };
  }

  private settler(
    readings: readonly Reading[],
    otherTexts: () => readonly string[],
  ): (mention: Spotted) => string | undefined {
    const settled = new Map<string, string | undefined>();
    let whole: Reading[] | undefined;
    return (mention) => {
      const { candidates, attributes } = mention;
      if (candidates.length === 0 || isCertain(mention)) return candidates[0];
      const key = JSON.stringify([candidates, attributes]);
      whole ??= [...readings, ...otherTexts().map((text) => this.read({ text }))];
      if (!settled.has(key)) settled.set(key, soleFit(whole.flatMap((reading) => this.cluesIn(reading, mention))));
      return settled.get(key);
    };
  }

  /** For each value of the candidates that the text holds, the candidates that have it. */
  private cluesIn({ prose, mentions, words }: Reading, mention: Mention): (readonly string[])[] {
    const found = [...this.gazetteer.cluesFor(mention)].flatMap(([reader, table]) => {
      if (!words.has(reader)) words.set(reader, new Concordance(reader.read(prose.text)));
      return table
        .findIn(prose.text, words.get(reader) as Concordance)
        .map((it) => ({ ...it, ...prose.originalSpan(it) }));
    });
    if (found.length === 0) return [];
    // The city within the name "Paris Hilton" is no clue, but an address that is a mention itself is one.
    const spans = new Set(found.map(({ start, end }) => `${start} ${end}`));
    const names = mentions.filter((other) => !(isCertain(other) && spans.has(`${other.start} ${other.end}`)));
    return longestOf(merged(found), names).map(({ items }) => items);
  }
}

function isCertain({ candidates, isLoose }: Spotted): boolean {
  return candidates.length === 1 && !isLoose;
}

/** The one entity that all clues fit. Clues that point different ways settle nothing. */
function soleFit([first = [], ...others]: readonly (readonly string[])[]): string | undefined {
  const fitting = others.reduce((left, holders) => left.filter((id) => holders.includes(id)), [...new Set(first)]);
  return fitting.length === 1 ? fitting[0] : undefined;
}

function doubtAbout({ candidates: { length } }: Mention): UnmarkedMention["reason"] {
  if (length === 0) return "unknown";
  return length === 1 ? "unconfirmed" : "ambiguous";
}
