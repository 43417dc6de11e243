import type { CharacterSet } from "../java/character-sets.js";
import { type Grammar, inEitherCase } from "./grammar.js";

export const NO_RULE = -1;

/** A place in a rule: `grammar` is to be read, and `next` follows. At the rule's end there is only its number. */
interface Place {
  readonly grammar?: Grammar;
  readonly next: number;
  /** The places that a compound grammar begins with. They are made when a text first leads here. */
  openings?: readonly number[];
}

/** The nondeterministic automaton of a list of rules. Its state is a sorted list of places. */
export class Automaton {
  private readonly places: Place[] = [];
  private sets: readonly CharacterSet[] | undefined;
  readonly start: readonly number[];

  constructor(private readonly rules: readonly Grammar[]) {
    this.start = this.reachable(rules.map((rule, index) => this.add(rule, this.add(undefined, index))));
  }

  step(state: readonly number[], codePoint: number): number[] {
    const places = state.map((id) => this.places[id]);
    const taken = places.filter(({ grammar }) => typeof grammar === "function" && grammar(codePoint));
    return this.reachable(taken.map(({ next }) => next));
  }

  /** The first rule that is complete in this state. */
  completedRule(state: readonly number[]): number {
    return state.map((id) => this.places[id]).find(({ grammar }) => grammar === undefined)?.next ?? NO_RULE;
  }

  /** Equal for any two characters that no rule tells apart. */
  membershipOf(codePoint: number): string {
    this.sets ??= setsIn(this.rules);
    return this.sets.map((set) => Number(set(codePoint))).join("");
  }

  private reachable(from: readonly number[]): number[] {
    const reached = new Set(from);
    const state: number[] = [];
    for (const id of reached) {
      const place = this.places[id];
      if (place.grammar === undefined || typeof place.grammar === "function") state.push(id);
      else {
        place.openings ??= this.open(place.grammar, id, place.next);
        for (const opening of place.openings) reached.add(opening);
      }
    }
    return state.sort((a, b) => a - b);
  }

  private open(grammar: Compound, id: number, next: number): number[] {
    const kind = typeof grammar === "string" ? "sequence" : grammar.kind;
    const parts = partsOf(grammar);
    if (kind === "either") return parts.map((part) => this.add(part, next));
    const first = parts.reduceRight(
      (following: number, part) => this.add(part, following),
      kind === "many" ? id : next,
    );
    return kind === "many" ? [first, next] : [first];
  }

  private add(grammar: Grammar | undefined, next: number): number {
    return this.places.push({ grammar, next, openings: undefined }) - 1;
  }
}

type Compound = Exclude<Grammar, CharacterSet>;

function partsOf(grammar: Compound): readonly Grammar[] {
  return typeof grammar === "string" ? [...grammar].map(inEitherCase) : grammar.parts;
}

function setsIn(rules: readonly Grammar[]): CharacterSet[] {
  const seen = new Set(rules);
  for (const grammar of seen) {
    if (typeof grammar !== "function") for (const part of partsOf(grammar)) seen.add(part);
  }
  return [...seen].filter((grammar) => typeof grammar === "function");
}
