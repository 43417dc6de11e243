import type { FieldMatcher, Formula } from "./engine.js";

export function anyOf(parts: readonly Formula[]): Formula {
  return parts.length === 1 ? parts[0] : { kind: "any", of: parts };
}

export function allOf(parts: readonly Formula[]): Formula {
  return parts.length === 1 ? parts[0] : { kind: "all", of: parts };
}

export function not(formula: Formula): Formula {
  return { kind: "not", of: formula };
}

/** The parts of a formula that hold no further formula. */
export function leavesOf(formula: Formula): Formula[] {
  if (formula.kind === "any" || formula.kind === "all") return formula.of.flatMap(leavesOf);
  return formula.kind === "not" ? leavesOf(formula.of) : [formula];
}

export function matchersOf(formula: Formula): FieldMatcher[] {
  const matchers = leavesOf(formula).flatMap((leaf) => {
    if (leaf.kind === "pooled") return leaf.matchers;
    return leaf.kind === "match" ? [leaf.matcher] : [];
  });
  return [...new Set(matchers)];
}
