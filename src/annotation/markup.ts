/** Offsets in UTF-16 units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Annotation extends Span {
  /** The token that a cluster indexes at this place. */
  readonly value: string;
}

/** The first half of what an `annotated_text` field would take for markup. */
const LOOKS_LIKE_MARKUP = /\[[^\][]*\](?=\([^()]*\))/g;
const LONE_SURROGATE = /\p{Surrogate}/gu;

/** The text of an annotation has no escape for a square bracket. */
export function canBeMarked(text: string): boolean {
  return !/[[\]]/.test(text);
}

/**
 * The text as `annotated_text` markup. The annotations are in order, do not overlap, and `canBeMarked`. Text that
 * looks like markup already, such as a Markdown link, gets a space between `]` and `(`.
 */
export function weave(text: string, annotations: readonly Annotation[]): string {
  const spaces = Array.from(text.matchAll(LOOKS_LIKE_MARKUP), (found) => found.index + found[0].length);
  let woven = "";
  let copied = 0;
  let nextSpace = 0;
  const copyUpTo = (end: number): void => {
    for (; spaces[nextSpace] <= end; copied = spaces[nextSpace++]) woven += `${text.slice(copied, spaces[nextSpace])} `;
    woven += text.slice(copied, end);
  };
  for (const { start, end, value } of annotations) {
    copyUpTo(start);
    woven += `[${text.slice(start, end)}](${encodeValue(value)})`;
    copied = end;
  }
  copyUpTo(text.length);
  return woven;
}

/** A cluster splits a value at `&` and `=`, ends it at a parenthesis, and then decodes it as part of a URL. */
function encodeValue(value: string): string {
  return encodeURIComponent(value.replace(LONE_SURROGATE, "\ufffd")).replaceAll("(", "%28").replaceAll(")", "%29");
}
