import type { EntityModel } from "../model/entity-model.js";
import type { ValueLeaf } from "./index-plan.js";

/** The attribute's score, drawn toward 0.5 by the quality of the matcher and of the field. */
export function matchScore({ field, matcher }: ValueLeaf, model: EntityModel): number | null {
  const score = model.attributes.get(field.attribute)?.score ?? null;
  if (score === null || score === 0) return score;
  return [matcher.quality, field.quality].reduce<number>(
    (drawn, quality) => (quality === undefined ? drawn : 0.5 + (drawn - 0.5) * quality),
    score,
  );
}

/** Combines the best match of each attribute as independent evidence. It is not a calibrated probability. */
export function hitScore(matched: readonly ValueLeaf[], model: EntityModel): number | null {
  const best = new Map<string, number>();
  for (const leaf of matched) {
    const score = matchScore(leaf, model);
    if (score !== null) best.set(leaf.field.attribute, Math.max(score, best.get(leaf.field.attribute) ?? 0));
  }
  if (best.size === 0) return null;
  const same = [...best.values()].reduce((product, score) => product * score, 1);
  const different = [...best.values()].reduce((product, score) => product * (1 - score), 1);
  return same + different === 0 ? 0.5 : same / (same + different);
}
