import type { Visitor } from "../../scanner.js";
import type { Cover } from "./cover.js";
import type { Leaf } from "./leaf.js";

/** Finds the documents that match all of some leaves: it walks the cheapest cover and tests the others. */
export class Intersection {
  /** Cheapest first, as of the last scan. */
  private readonly leaves: Leaf[];
  private scannedAt = -1;

  constructor(
    leaves: readonly Leaf[],
    private readonly documentCount: number,
  ) {
    this.leaves = [...leaves];
  }

  /** Whether a leaf has changed since the last call. */
  takeChange(): boolean {
    let version = 0;
    for (const { cover } of this.leaves) version += cover.version;
    if (version === this.scannedAt) return false;
    this.scannedAt = version;
    return true;
  }

  /** Returns false if the visitor ended the scan. */
  scan(visitor: Visitor): boolean {
    this.sortByCost();
    const driver: Cover | undefined = this.leaves[0]?.cover;
    if (driver === undefined || driver.everything) {
      for (let document = 0; document < this.documentCount; document++) {
        if (!this.offer(document, 0, visitor)) return false;
      }
      return true;
    }
    if (driver.documents.size > 0) {
      for (const document of driver.documents) if (!this.offer(document, 1, visitor)) return false;
    }
    return this.walk(driver, visitor);
  }

  private walk(driver: Cover, visitor: Visitor): boolean {
    const filter = this.leaves.length > 1 ? this.leaves[1].cover : undefined;
    for (const { field, terms } of driver.marks) {
      const { postings, postingStarts } = field.data;
      for (let at = 0; at < terms.length; at++) {
        const term = terms.items[at];
        for (let posting = postingStarts[term], end = postingStarts[term + 1]; posting < end; posting++) {
          const document = postings[posting];
          if (filter !== undefined && !filter.admits(document)) continue;
          if (!this.offer(document, 2, visitor)) return false;
        }
      }
    }
    return true;
  }

  /** The covers before `admitted` have admitted the document already. */
  private offer(document: number, admitted: number, visitor: Visitor): boolean {
    if (!visitor.wants(document)) return true;
    const { leaves } = this;
    for (let at = admitted; at < leaves.length; at++) if (!leaves[at].cover.admits(document)) return true;
    for (let at = 0; at < leaves.length; at++) if (!leaves[at].confirms(document)) return true;
    return visitor.visit(document);
  }

  private sortByCost(): void {
    const { leaves } = this;
    for (let sorted = 1; sorted < leaves.length; sorted++) {
      const leaf = leaves[sorted];
      let at = sorted;
      for (; at > 0 && leaves[at - 1].cover.cost > leaf.cover.cost; at--) leaves[at] = leaves[at - 1];
      leaves[at] = leaf;
    }
  }
}
