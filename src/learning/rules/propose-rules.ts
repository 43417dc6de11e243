import { BOTH_WAYS } from "../comparing/match-test.js";
import type { Rule } from "./agreements.js";
import type { Judge, Outcome } from "./judge.js";

interface Branch {
  readonly rule: Rule;
  /** The patterns that it links, each times 4 plus the directions in which it does. */
  readonly linked: Int32Array;
}

interface Candidate {
  readonly rule: Rule;
  readonly parent: Branch;
  readonly added: number;
  readonly gain: number;
  readonly loss: number;
}

const MOST_COMPARISONS = 5;
/** A branch is kept for doing well at one of these prices of a wrong link, as a share of the true price. */
const BEAM_PRICES = [1, 0.1, 0.01, 0.001];
const BRANCHES_PER_PRICE = 4;
const PROPOSALS_PER_PRICE = 4;

/** Rules that promise to link what is still apart, found by a beam search on rough gains and losses. */
export function proposeRules(judge: Judge, outcome: Outcome, caution: number): Rule[] {
  const { gains, losses } = stakes(judge, outcome);
  const linked: number[] = [];
  for (let pattern = 0; pattern < gains.length; pattern++) {
    if (gains[pattern] + losses[pattern] > 0) linked.push(pattern * 4 + BOTH_WAYS);
  }
  const seen = new Map<string, Candidate>();
  const price = caution * judge.unseenGrowth;
  let beam: Branch[] = [{ rule: [], linked: Int32Array.from(linked) }];
  for (let depth = 0; depth < MOST_COMPARISONS; depth++) {
    const fresh: Candidate[] = [];
    for (const candidate of beam.flatMap((branch) => extend(branch, judge, gains, losses))) {
      if (!seen.has(candidate.rule.join())) fresh.push(candidate);
      seen.set(candidate.rule.join(), candidate);
    }
    const improvable = fresh.filter(({ gain, loss }) => loss * price > 0.002 * gain);
    const prices = BEAM_PRICES.map((share) => share * price);
    // Every single comparison that could lead somewhere is too broad to score well yet.
    const kept =
      depth === 0
        ? improvable.sort((a, b) => a.loss / a.gain - b.loss / b.gain).slice(0, 24)
        : best(improvable, prices, BRANCHES_PER_PRICE);
    beam = kept.map((candidate) => branchOf(candidate, judge));
  }
  const prices = [price, price / 4, price * 4];
  return best([...seen.values()], prices, PROPOSALS_PER_PRICE).map(({ rule }) => rule);
}

function best(candidates: readonly Candidate[], prices: readonly number[], count: number): Candidate[] {
  const top = (price: number): Candidate[] =>
    candidates
      .toSorted((a, b) => b.gain - price * b.loss - (a.gain - price * a.loss) || a.rule.length - b.rule.length)
      .slice(0, count);
  return [...new Set(prices.flatMap(top))];
}

/**
 * What linking each pattern's pairs would win and lose. Two groups are mostly joined by several pairs, which share the
 * product of their sizes; its square root stands for one pair's part.
 */
function stakes(
  { agreements, entityOf, entities, usualSize }: Judge,
  { forest }: Outcome,
): Record<"gains" | "losses", Float64Array> {
  const { left, right, weights, likelyCount } = agreements.pairs;
  const gains = new Float64Array(agreements.patterns.count);
  const losses = new Float64Array(agreements.patterns.count);
  const rootOf = entityOf.map((_, record) => forest.rootOf(record));
  for (let pair = 0; pair < left.length; pair++) {
    const a = left[pair];
    const b = right[pair];
    if (rootOf[a] === rootOf[b]) continue;
    const pattern = agreements.patternOf[pair];
    if (entityOf[a] === entityOf[b]) gains[pattern] += Math.sqrt(forest.sizeOf(rootOf[a]) * forest.sizeOf(rootOf[b]));
    else if (pair >= likelyCount) losses[pattern] += weights[pair] * usualSize ** 2;
    else losses[pattern] += Math.sqrt(entities.size(entityOf[a]) * entities.size(entityOf[b]));
  }
  return { gains, losses };
}

function extend(parent: Branch, judge: Judge, gains: Float64Array, losses: Float64Array): Candidate[] {
  const { rows, width } = judge.agreements.patterns;
  const [won, lost] = [new Float64Array(width), new Float64Array(width)];
  for (const entry of parent.linked) {
    const pattern = entry >> 2;
    const gain = gains[pattern];
    const loss = losses[pattern];
    for (let at = 0, from = pattern * width; at < width; at++) {
      if ((rows[from + at] & entry) === 0) continue;
      won[at] += gain;
      lost[at] += loss;
    }
  }
  const candidates: Candidate[] = [];
  for (let added = 0; added < width; added++) {
    if (won[added] === 0 || !parent.rule.every((at) => goTogether(judge, at, added))) continue;
    const rule = [...parent.rule, added].sort((a, b) => a - b);
    const loss = Math.max(lost[added], (judge.chanceLinks(rule) * judge.usualSize) / 2);
    candidates.push({ rule, parent, added, gain: won[added], loss });
  }
  return candidates;
}

/** Two comparisons of one column add to each other only if they look at different things in it. */
function goTogether({ agreements }: Judge, a: number, b: number): boolean {
  const [first, second] = [agreements.comparisons[a], agreements.comparisons[b]];
  if (first.column !== second.column) return true;
  if (first.name === "same" || second.name === "same") return false;
  return first.analyzer.name !== second.analyzer.name || first.matcher.isCount !== second.matcher.isCount;
}

function branchOf({ rule, parent, added }: Candidate, { agreements }: Judge): Branch {
  const { rows, width } = agreements.patterns;
  const linked = new Int32Array(parent.linked.length);
  let count = 0;
  for (const entry of parent.linked) {
    const directions = rows[(entry >> 2) * width + added] & entry;
    if (directions !== 0) linked[count++] = (entry & ~BOTH_WAYS) | directions;
  }
  return { rule, linked: linked.subarray(0, count) };
}
