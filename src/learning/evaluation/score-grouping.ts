export interface Accuracy {
  readonly precision: number;
  readonly recall: number;
  readonly f1: number;
}

/** A found entity that holds several true ones, or a true entity that lies in several found ones. */
export interface Mistake {
  /** The pairs of records that it gets wrong. */
  readonly pairs: number;
  /** Its records by the other grouping, the largest part first. */
  readonly parts: readonly (readonly number[])[];
}

export interface GroupingScore {
  readonly entities: number;
  readonly trueEntities: number;
  readonly pairwise: Accuracy & { readonly correct: number; readonly wrong: number; readonly missed: number };
  readonly bCubed: Accuracy;
  readonly falseMerges: readonly Mistake[];
  readonly falseSplits: readonly Mistake[];
}

/** For each record the number of its group, which is below the count of records. */
export type Groups = ArrayLike<number>;

export function scoreGrouping(found: Groups, truth: Groups, mostMistakes: number): GroupingScore {
  const [merges, splits] = [purityOf(found, truth, mostMistakes), purityOf(truth, found, mostMistakes)];
  const correct = merges.purePairs;
  return {
    entities: merges.groups,
    trueEntities: splits.groups,
    pairwise: {
      ...accuracy(share(correct, merges.pairs), share(correct, splits.pairs)),
      correct,
      wrong: merges.pairs - correct,
      missed: splits.pairs - correct,
    },
    bCubed: accuracy(share(merges.pureRecords, found.length), share(splits.pureRecords, found.length)),
    falseMerges: merges.worst,
    falseSplits: splits.worst,
  };
}

export function pairsAmong(count: number): number {
  return (count * (count - 1)) / 2;
}

interface Purity {
  groups: number;
  pairs: number;
  purePairs: number;
  /** The sum, over records, of the share of its group that is also in its part. */
  pureRecords: number;
  worst: Mistake[];
}

/** How far each group of one grouping keeps to a single group of the other. */
function purityOf(groups: Groups, others: Groups, mostMistakes: number): Purity {
  const order = Int32Array.from({ length: groups.length }, (_, record) => record);
  order.sort((a, b) => groups[a] - groups[b] || others[a] - others[b] || a - b);
  const purity: Purity = { groups: 0, pairs: 0, purePairs: 0, pureRecords: 0, worst: [] };
  const mixed: { pairs: number; members: Int32Array }[] = [];
  for (const members of runsOf(order, groups)) {
    let pure = 0;
    for (const { length } of runsOf(members, others)) {
      pure += pairsAmong(length);
      purity.pureRecords += (length * length) / members.length;
    }
    const pairs = pairsAmong(members.length);
    purity.groups++;
    purity.pairs += pairs;
    purity.purePairs += pure;
    if (pure < pairs) mixed.push({ pairs: pairs - pure, members });
  }
  mixed.sort((a, b) => b.pairs - a.pairs);
  purity.worst = mixed.slice(0, mostMistakes).map(({ pairs, members }) => ({
    pairs,
    parts: Array.from(runsOf(members, others), (part) => [...part]).sort((a, b) => b.length - a.length),
  }));
  return purity;
}

function* runsOf(records: Int32Array, groups: Groups): Generator<Int32Array> {
  for (let start = 0, end = 1; start < records.length; start = end++) {
    while (end < records.length && groups[records[end]] === groups[records[start]]) end++;
    yield records.subarray(start, end);
  }
}

/** With nothing claimed, nothing is wrong; with nothing to find, nothing is missed. */
function share(part: number, whole: number): number {
  return whole === 0 ? 1 : part / whole;
}

function accuracy(precision: number, recall: number): Accuracy {
  return { precision, recall, f1: precision + recall === 0 ? 0 : (2 * precision * recall) / (precision + recall) };
}
