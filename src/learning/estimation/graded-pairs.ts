import { type Drawing, drawPairs, type Pairs } from "../pairs/draw-pairs.js";
import type { PatternedPairs } from "../pairs/patterns.js";
import { PairGrader } from "./pair-grader.js";
import { irrelevantAspects } from "./relevance.js";

export interface GradedPairs {
  readonly pairs: Pairs;
  /** It has only the aspects that are relevant. */
  readonly grader: PairGrader;
  readonly graded: PatternedPairs;
}

/** Draws pairs and grades them. If some aspects then prove to be noise, it starts again without those. */
export function gradedPairs(drawing: Drawing): GradedPairs {
  const { aspects } = drawing;
  const first = drawAndGrade(drawing);
  const irrelevant = irrelevantAspects(aspects, first.pairs, first.graded);
  if (irrelevant.length === 0) return first;
  return drawAndGrade({ ...drawing, aspects: aspects.filter((aspect) => !irrelevant.includes(aspect)) });
}

function drawAndGrade(drawing: Drawing): GradedPairs {
  const pairs = drawPairs(drawing);
  const grader = new PairGrader(drawing.aspects, drawing.terms, pairs);
  return { pairs, grader, graded: grader.gradeAll(pairs) };
}
