import type { Patterns } from "../pairs/patterns.js";
import { range, sum } from "../statistics.js";
import type { Aspect } from "./aspects.js";
import type { FirstGuess } from "./first-guess.js";
import { GRADE, GRADE_COUNT } from "./grades.js";
import { countGrades, divergence, NO_PARENT, normalized, PairClass, totalOf } from "./pair-class.js";

/** Pairs that are assumed before any is seen, by grade. Matches lean to agreeing. */
const MATCH_PRIOR = [0, 0.5, 0.2, 0.2, 0.3, 0.5, 1, 1, 1, 1, 1];
const FLAT_PRIOR = new Float64Array(GRADE_COUNT).fill(0.3);
const LEAST_DEPENDENCE = 0.03;
/** Agreement in a parent must mostly be chance, or the pairs that share it would be taken from the matches. */
const STRANGERS_PER_MATCH = 3;
const ALIKE = 3;

/** Pairs that agree in much, but only by chance in the aspects that are each entity's own. */
interface LookAlikes {
  readonly pairs: PairClass;
  readonly differIn: readonly number[];
  /** Their part of each pattern's pairs that are no matches, before anything is learned. */
  firstShare(likeness: number): number;
}

/**
 * Fellegi and Sunter's model, widened for real files. Beside matches and strangers it has classes of look-alikes, such
 * as the members of a household, and within a class an aspect may depend on another, as a town does on a postcode.
 */
export class Mixture {
  readonly matches: PairClass;
  private readonly strangers: PairClass;
  private readonly lookAlikes: LookAlikes[];
  private readonly own: number[];
  private isFitted = false;

  constructor(
    private readonly aspects: readonly Aspect[],
    own: readonly Aspect[],
    private readonly patterns: Patterns,
    private readonly guess: FirstGuess,
  ) {
    const width = aspects.length;
    this.matches = new PairClass(width);
    this.strangers = new PairClass(width);
    this.own = own.map((aspect) => aspects.indexOf(aspect));
    const words = this.own.filter((at) => !aspects[at].isCodes);
    const codes = this.own.filter((at) => aspects[at].isCodes || aspects[at].column.kind === "identifier");
    const add = (differIn: number[], firstShare: LookAlikes["firstShare"]): LookAlikes[] =>
      differIn.length > 0 ? [{ pairs: new PairClass(width), differIn, firstShare }] : [];
    const hasVariants = codes.length > 0 && !own.some(({ column }) => /^(?:given|person) name$/.test(column.kind));
    this.lookAlikes = [
      ...add(words, (likeness) => (likeness >= 0.45 ? 0.5 : 0.02)),
      ...add(words, (likeness) => (likeness >= 0.45 ? 0.02 : 0.3)),
      ...add(hasVariants ? codes : [], (likeness) => (likeness >= 0.45 ? 0.3 : 0.02)),
    ];
  }

  /** The odds that a pair with these grades is a match. */
  odds(grades: Uint8Array, from = 0, isStriking = this.guess.isStriking(grades, from)): number {
    let others = this.strangers.expected(grades, from);
    if (isStriking) for (const { pairs } of this.lookAlikes) others += pairs.expected(grades, from);
    return this.matches.expected(grades, from) / (others + Number.MIN_VALUE);
  }

  /** Takes, for each pattern, how many of its pairs are matches and how many are not. */
  fit(matching: Float64Array, others: Float64Array, seeksDependence: boolean): void {
    const { patterns, matches, strangers, lookAlikes } = this;
    const shares = this.shareOut(others);
    const rest = others.map((count, pattern) => shares.reduce((left, share) => left - share[pattern], count));
    if (seeksDependence) {
      strangers.parents = this.parentsAmongStrangers(rest, matching);
      matches.parents = this.parentsAmongMatches(matching);
    }
    matches.fit(patterns, matching, () => MATCH_PRIOR);
    strangers.fit(patterns, rest, () => FLAT_PRIOR);
    for (const [at, { pairs, differIn }] of lookAlikes.entries()) {
      pairs.fit(patterns, shares[at], () => FLAT_PRIOR);
      for (const aspect of differIn) this.holdToChance(pairs.chances[aspect][0], aspect, others);
    }
    this.isFitted = true;
  }

  /** For each class of look-alikes, its pairs of each pattern. Only striking patterns have any. */
  private shareOut(others: Float64Array): Float64Array[] {
    const { patterns, lookAlikes, guess } = this;
    const shares = lookAlikes.map(() => new Float64Array(patterns.count));
    for (let pattern = 0, from = 0; pattern < patterns.count; pattern++, from += patterns.width) {
      if (!guess.striking[pattern]) continue;
      let total = this.isFitted ? this.strangers.expected(patterns.rows, from) + Number.MIN_VALUE : 1;
      for (const [at, { pairs, firstShare }] of lookAlikes.entries()) {
        shares[at][pattern] = this.isFitted ? pairs.expected(patterns.rows, from) : firstShare(guess.likeness[pattern]);
        if (this.isFitted) total += shares[at][pattern];
      }
      for (const share of shares) share[pattern] *= (others[pattern] / total) * (1 - 1e-9);
    }
    return shares;
  }

  private holdToChance(chances: Float64Array, aspect: number, others: Float64Array): void {
    const byChance = normalized(countGrades(this.patterns, others, aspect, NO_PARENT)[0], FLAT_PRIOR);
    // Relatives and products of one range share some words of their names.
    const { words, column } = this.aspects[aspect];
    const lowest = words && column.kind !== "given name" ? GRADE.near : GRADE.faint;
    for (let grade: number = lowest; grade < GRADE_COUNT; grade++)
      chances[grade] = Math.min(chances[grade], byChance[grade]);
    const total = sum(chances.subarray(GRADE.different));
    for (let grade: number = GRADE.different; grade < GRADE_COUNT; grade++) chances[grade] /= total;
  }

  /** An aspect's parent tells records apart better than it does, so there is no cycle. */
  private parentsAmongStrangers(strangers: Float64Array, matching: Float64Array): number[] {
    const { aspects, patterns } = this;
    const alike = (weights: Float64Array, aspect: number): number =>
      sum(countGrades(patterns, weights, aspect, aspect)[ALIKE]);
    const eligible = range(aspects.length).filter(
      (at) => alike(strangers, at) >= STRANGERS_PER_MATCH * alike(matching, at),
    );
    return aspects.map((_, aspect) =>
      strongest(
        eligible.filter((parent) => this.precedes(parent, aspect)),
        (parent) => {
          const counts = countGrades(patterns, strangers, aspect, parent);
          const overall = normalized(totalOf(counts), FLAT_PRIOR);
          return divergence(
            normalized(
              counts[ALIKE],
              overall.map((chance) => 20 * chance),
            ),
            overall,
          );
        },
      ),
    );
  }

  /** A move changes street, town and postcode at once. An entity's own aspects never change together like that. */
  private parentsAmongMatches(matching: Float64Array): number[] {
    const { aspects, patterns, own } = this;
    const shared = range(aspects.length).filter((aspect) => !own.includes(aspect));
    return aspects.map((_, aspect) =>
      strongest(
        shared.filter((parent) => !own.includes(aspect) && this.precedes(parent, aspect)),
        (parent) => {
          const counts = countGrades(patterns, matching, aspect, parent);
          const overall = normalized(totalOf(counts), FLAT_PRIOR);
          const gains = counts.map((row) => sum(row.subarray(1)) * divergence(normalized(row, overall), overall));
          return (sum(gains) - 2 * GRADE_COUNT) / (sum(totalOf(counts).subarray(1)) + 1);
        },
      ),
    );
  }

  private precedes(a: number, b: number): boolean {
    return (this.aspects[a].collision - this.aspects[b].collision || a - b) < 0;
  }
}

function strongest(parents: readonly number[], dependence: (parent: number) => number): number {
  let [best, most] = [NO_PARENT, LEAST_DEPENDENCE];
  for (const parent of parents) {
    const strength = dependence(parent);
    if (strength > most) [best, most] = [parent, strength];
  }
  return best;
}
