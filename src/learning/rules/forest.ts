/** Groups of records, by union and find. Unlike a run's components it is cheap to copy, for trying a rule out. */
export class Forest {
  private constructor(
    /** For each record its parent, or for a root the negative size of its group. */
    private readonly parents: Int32Array,
    /** How many pairs of records share a group. */
    public pairs: number,
  ) {}

  static of(recordCount: number): Forest {
    return new Forest(new Int32Array(recordCount).fill(-1), 0);
  }

  copy(): Forest {
    return new Forest(this.parents.slice(), this.pairs);
  }

  rootOf(record: number): number {
    let root = record;
    while (this.parents[root] >= 0) root = this.parents[root];
    return root;
  }

  sizeOf(root: number): number {
    return -this.parents[root];
  }

  link(a: number, b: number): void {
    const { parents } = this;
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    if (first === second) return;
    this.pairs += parents[first] * parents[second];
    const large = parents[first] <= parents[second] ? first : second;
    parents[large] = parents[first] + parents[second];
    parents[first + second - large] = large;
  }
}
