import { isBlank } from "../base/text.js";

const FORBIDDEN = /[ \\/*?"<>|,#:]/;
const MOST_BYTES = 255;

/** The rule that the name of an entity type, a resolver or a matcher breaks, worded to follow the name. */
export function nameFault(name: string): string | undefined {
  if (isBlank(name)) return "must not be blank";
  const forbidden = FORBIDDEN.exec(name)?.[0];
  if (forbidden !== undefined) return `must not contain ${forbidden === " " ? "a space" : `'${forbidden}'`}`;
  if (/^[_+-]/.test(name)) return `must not start with '${name[0]}'`;
  if (name === "." || name === "..") return "must not be '.' or '..'";
  if (Buffer.byteLength(name) > MOST_BYTES) return `must not be longer than ${MOST_BYTES} bytes`;
  return name === name.toLowerCase() ? undefined : "must be in lower case";
}

/** An attribute's name nests at its dots, so each part is held to the rules too. */
export function attributeNameFault(name: string): string | undefined {
  const whole = nameFault(name);
  if (whole !== undefined) return whole;
  const inPart = name.split(".").map(nameFault).find(Boolean);
  return inPart && `has a part between dots that ${inPart}`;
}

/** A name close to `name` that keeps the rules, an attribute's included. */
export function toValidName(name: string): string {
  const parts = name
    .toLowerCase()
    .replace(new RegExp(`(?:${FORBIDDEN.source}|\\s)+`, "g"), "_")
    .split(".")
    .map((part) => part.replace(/^[_+-]+/, ""));
  // No character takes more than four bytes.
  const short = [...parts.filter(Boolean).join(".")].slice(0, Math.floor(MOST_BYTES / 4)).join("");
  return short.replace(/\.$/, "") || "unnamed";
}
