import { among, type CharacterSet } from "../java/character-sets.js";

/** A regular language. A string stands for itself, with ASCII letters in either case; a set for one of its members. */
export type Grammar =
  string | CharacterSet | { readonly kind: "sequence" | "either" | "many"; readonly parts: readonly Grammar[] };

export function sequence(...parts: Grammar[]): Grammar {
  return { kind: "sequence", parts };
}

export function either(...parts: Grammar[]): Grammar {
  return { kind: "either", parts };
}

/** The sequence, any number of times. */
export function many(...parts: Grammar[]): Grammar {
  return { kind: "many", parts };
}

/** The sequence, at least once. */
export function some(...parts: Grammar[]): Grammar {
  return sequence(...parts, many(...parts));
}

export function optional(...parts: Grammar[]): Grammar {
  return either("", sequence(...parts));
}

export function times(minimum: number, maximum: number, part: Grammar): Grammar {
  return sequence(...Array.from({ length: maximum }, (_, index) => (index < minimum ? part : optional(part))));
}

const letters = new Map<string, CharacterSet>();

export function inEitherCase(character: string): CharacterSet {
  const set = letters.get(character) ?? among(character.toLowerCase() + character.toUpperCase());
  letters.set(character, set);
  return set;
}
