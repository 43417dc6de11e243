import type { CharacterSet } from "../java/character-sets.js";
import { type Grammar, inEitherCase } from "./grammar.js";

export const NO_RULE = -1;

/** A place in a rule. It takes a character of `set` and goes on to `next`, or, without a set, goes on for free. */
interface Place {
  readonly set?: CharacterSet;
  readonly next: number[];
  readonly completes?: number;
}

/** The nondeterministic automaton of a list of rules. Its state is a sorted list of places. */
export class Automaton {
  private readonly places: Place[] = [];
  readonly sets = new Set<CharacterSet>();
  readonly start: readonly number[];

  constructor(rules: readonly Grammar[]) {
    this.start = this.reachable(rules.map((rule, completes) => this.link(rule, this.add({ next: [], completes }))));
  }

  step(state: readonly number[], codePoint: number): number[] {
    const taken = state.map((id) => this.places[id]).filter(({ set }) => set?.(codePoint));
    return this.reachable(taken.flatMap(({ next }) => next));
  }

  /** The first rule that is complete in this state. */
  completedRule(state: readonly number[]): number {
    return state.map((id) => this.places[id].completes).find((rule) => rule !== undefined) ?? NO_RULE;
  }

  private reachable(from: readonly number[]): number[] {
    const reached = new Set(from);
    const state: number[] = [];
    for (const id of reached) {
      const { set, next, completes } = this.places[id];
      if (set || completes !== undefined) state.push(id);
      else for (const following of next) reached.add(following);
    }
    return state.sort((a, b) => a - b);
  }

  /** Adds places for `grammar` that lead to `next`, and returns the first. */
  private link(grammar: Grammar, next: number): number {
    if (typeof grammar === "function") {
      this.sets.add(grammar);
      return this.add({ set: grammar, next: [next] });
    }
    if (typeof grammar === "string") return this.linkAll([...grammar].map(inEitherCase), next);
    if (grammar.kind === "many") {
      const loop = this.add({ next: [next] });
      this.places[loop].next.push(this.link(grammar.part, loop));
      return loop;
    }
    if (grammar.kind === "sequence") return this.linkAll(grammar.parts, next);
    return this.add({ next: grammar.parts.map((part) => this.link(part, next)) });
  }

  private linkAll(parts: readonly Grammar[], next: number): number {
    return parts.reduceRight((following: number, part) => this.link(part, following), next);
  }

  private add(place: Place): number {
    return this.places.push(place) - 1;
  }
}
