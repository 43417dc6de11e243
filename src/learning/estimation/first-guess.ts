import type { Patterns } from "../pairs/patterns.js";
import { sum } from "../statistics.js";
import type { Aspect } from "./aspects.js";
import { GRADE, LIKENESS } from "./grades.js";

const SURE_LIKENESS = 0.7;
const STEEPNESS = 25;

/** Where learning starts: a pair is a match if it agrees in most of what it has, and that is more than chance gives. */
export class FirstGuess {
  /** For each pattern, the share of its evidence that agrees. */
  readonly likeness: Float64Array;
  /** For each pattern, whether so much agrees that few strangers would. */
  readonly striking: Uint8Array;
  readonly chances: Float64Array;
  /** What agreeing in each aspect is worth, in nats. */
  private readonly worths: number[];
  private readonly enough: number;

  constructor(aspects: readonly Aspect[], own: readonly Aspect[], patterns: Patterns, recordCount: number) {
    this.worths = aspects.map(({ collision }) => -Math.log(collision));
    this.enough = Math.min(Math.log(recordCount), 0.6 * sum(this.worths));
    const ownPlaces = own.map((aspect) => aspects.indexOf(aspect));
    this.likeness = new Float64Array(patterns.count);
    this.striking = new Uint8Array(patterns.count);
    this.chances = new Float64Array(patterns.count);
    for (let pattern = 0; pattern < patterns.count; pattern++) {
      const grades = patterns.row(pattern);
      const present = this.worths.reduce((total, worth, at) => total + (grades[at] === GRADE.missing ? 0 : worth), 0);
      const evidence = this.evidence(grades, 0);
      this.likeness[pattern] = present === 0 ? 0 : evidence / present;
      this.striking[pattern] = Number(evidence >= this.enough);
      const isOwnAlike = ownPlaces.length === 0 || ownPlaces.some((at) => grades[at] >= GRADE.near);
      if (evidence < this.enough) continue;
      const margin = this.likeness[pattern] - SURE_LIKENESS;
      this.chances[pattern] = (isOwnAlike ? 1 : 0.1) / (1 + Math.exp(-STEEPNESS * margin));
    }
  }

  isStriking(grades: Uint8Array, from: number): boolean {
    return this.evidence(grades, from) >= this.enough;
  }

  private evidence(grades: Uint8Array, from: number): number {
    let evidence = 0;
    for (let at = 0; at < this.worths.length; at++) evidence += this.worths[at] * LIKENESS[grades[from + at]];
    return evidence;
  }
}
