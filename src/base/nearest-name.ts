import { withinEdits } from "./edit-distance.js";

const MOST_EDITS = 3;
const MOST_LISTED = 12;

/** The known name that `name` most likely stands for, if any is close. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = simplified(name);
  const candidates = [...known].map((original) => ({ original, simple: simplified(original) }));
  const allowed = Math.min(MOST_EDITS, Math.floor(wanted.length / 3));
  for (let edits = 0; edits <= allowed; edits++) {
    const close = candidates.find(({ simple }) => withinEdits(wanted, simple, edits, true));
    if (close) return close.original;
  }
  return candidates.find(({ simple }) => extendsOther(wanted, simple) || extendsOther(simple, wanted))?.original;
}

/** The fix for a name that names nothing: `did you mean "phone"? The model defines dob, name and phone.` */
export function didYouMean(name: string, known: Iterable<string>, listIntro: string): string {
  const names = [...known];
  const nearest = nearestName(name, names);
  const list = `${listIntro} ${names.length === 0 ? "none" : inWords(names)}.`;
  return nearest === undefined ? list[0].toLowerCase() + list.slice(1) : `did you mean "${nearest}"? ${list}`;
}

/** `a, b and c`. A long list is cut short. */
export function inWords(names: readonly string[], conjunction: "and" | "or" = "and"): string {
  const hidden = names.length - MOST_LISTED;
  const shown = hidden > 1 ? [...names.slice(0, MOST_LISTED), `${hidden} more`] : names;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

function simplified(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}

function extendsOther(long: string, short: string): boolean {
  return short.length >= 3 && (long.startsWith(short) || long.endsWith(short));
}
