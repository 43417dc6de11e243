import type { CharacterSet } from "../java/character-sets.js";

/** Tests a place in the text. `lastEnd` is where the previous match ended. */
export type Assertion = (text: string, at: number, lastEnd: number) => boolean;

/** Maps characters that are alike but for case to the same one. */
export type CaseFold = (codePoint: number) => number;

export interface Repeat {
  readonly kind: "repeat";
  readonly body: Node;
  readonly min: number;
  readonly max: number;
  readonly mode: "greedy" | "lazy" | "possessive";
}

export interface Look {
  readonly kind: "look";
  readonly body: Node;
  readonly behind: boolean;
  readonly negated: boolean;
}

export type Node =
  | { readonly kind: "set"; readonly set: CharacterSet }
  | { readonly kind: "sequence" | "either"; readonly parts: readonly Node[] }
  | { readonly kind: "capture"; readonly body: Node; readonly group: number }
  | { readonly kind: "atomic"; readonly body: Node }
  | { readonly kind: "assertion"; readonly holds: Assertion }
  | { readonly kind: "backreference"; readonly group: number; readonly fold: CaseFold }
  | Repeat
  | Look;

export interface SyntaxTree {
  readonly root: Node;
  readonly groupCount: number;
  readonly groupNumbers: ReadonlyMap<string, number>;
  readonly hasBackreference: boolean;
}

/** The fewest and the most characters that a node can match. */
export function lengthRange(node: Node): readonly [min: number, max: number] {
  switch (node.kind) {
    case "set":
      return [1, 1];
    case "sequence":
      return node.parts.map(lengthRange).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case "either":
      return node.parts.map(lengthRange).reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case "capture":
    case "atomic":
      return lengthRange(node.body);
    case "repeat": {
      const [min, max] = lengthRange(node.body);
      return [min * node.min, max === 0 || node.max === 0 ? 0 : max * node.max];
    }
    case "backreference":
      return [0, Number.POSITIVE_INFINITY];
    default:
      return [0, 0];
  }
}

/** Whether a node leaves the matcher no choice: it has no alternatives and no open count. */
export function isDeterministic(node: Node): boolean {
  switch (node.kind) {
    case "either":
      return false;
    case "sequence":
      return node.parts.every(isDeterministic);
    case "repeat":
      return node.min === node.max && isDeterministic(node.body);
    case "capture":
    case "atomic":
      return isDeterministic(node.body);
    default:
      return true;
  }
}
