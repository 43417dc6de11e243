const CONTROLS: ReadonlyMap<string, string> = new Map([
  ["n", "\n"],
  ["t", "\t"],
  ["r", "\r"],
  ["b", "\b"],
  ["f", "\f"],
]);
const ESCAPE = /\\(?:u([\da-fA-F]{4})|([^u]))?/g;

/** Reads `\n`, `\u0020` and the like; any other character after a backslash is itself. Undefined if one is malformed. */
export function unescapeJava(text: string): string | undefined {
  let isMalformed = false;
  const plain = text.replace(ESCAPE, (_escape, hex?: string, character?: string) => {
    if (hex !== undefined) return String.fromCharCode(Number.parseInt(hex, 16));
    if (character !== undefined) return CONTROLS.get(character) ?? character;
    isMalformed = true;
    return "";
  });
  return isMalformed ? undefined : plain;
}
