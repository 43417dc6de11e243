/** What every server allows unless it was told otherwise. */
const USUAL_LIMIT = 1_024;
/** One odd search must not make us cut all later ones into crumbs. */
const LOWEST_BUDGET = 16;
const SPLITS_BEFORE_RAISE = 200;

/**
 * How heavy a query may be. A clause can count for fifty once the cluster has rewritten it, so the budget is learned:
 * it falls with each overflow, and creeps back up in case that was an exception.
 */
export class ClauseBudget {
  #weight = USUAL_LIMIT;
  #splits = 0;

  get weight(): number {
    return this.#weight;
  }

  noteOverflow(weight: number): void {
    this.#splits = 0;
    this.#weight = Math.max(LOWEST_BUDGET, Math.min(this.#weight, weight * 0.6));
  }

  noteSplit(): void {
    if (++this.#splits % SPLITS_BEFORE_RAISE === 0) this.#weight = Math.min(USUAL_LIMIT, this.#weight * 1.25);
  }
}
