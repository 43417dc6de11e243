import type { IndexedTerm } from "../mapping/mapped-field.js";
import type { Slot } from "./full-text/slots.js";

/**
 * Whether each slot finds a term such that their shifts, from the position in the phrase to that in the field, lie
 * within `slop` of each other. Slots that share a term need a position each.
 */
export function holdsPhrase(held: readonly IndexedTerm[], slots: readonly Slot[], slop: number): boolean {
  const shifts = slots.map(({ terms, position }) =>
    held.filter(({ text }) => terms.includes(text)).map((term) => term.position - position),
  );
  if (shifts.some((found) => found.length === 0)) return false;
  const fitsFrom = (least: number): boolean => {
    const taken: number[] = [];
    return slots.every((slot, index) => {
      const isFree = (position: number): boolean =>
        !taken.some((other, earlier) => other === position && shareTerm(slots[earlier], slot));
      const shift = shifts[index].find((candidate) => candidate >= least && isFree(candidate + slot.position));
      if (shift === undefined || shift > least + slop) return false;
      taken.push(shift + slot.position);
      return true;
    });
  };
  return (slop === 0 ? shifts[0] : shifts.flat()).some(fitsFrom);
}

function shareTerm(a: Slot, b: Slot): boolean {
  return a.terms.some((term) => b.terms.includes(term));
}
