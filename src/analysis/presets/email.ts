import type { Preset } from "./preset.js";
import { replace } from "./steps.js";

const MAILBOX = String.raw`[\p{L}\p{M}\p{N}._%+&'=-]`;
const LABEL = String.raw`[\p{L}\p{M}\p{N}-]`;
const NOBODY = "none|null|unknown|no[._-]?(?:e?mail|reply)|do[._-]?not[._-]?reply";

export const email: Preset = {
  charFilters: {},
  tokenizer: {
    type: "pattern",
    pattern: String.raw`(?<!${MAILBOX})${MAILBOX}+@(?:${LABEL}+\.){1,9}${LABEL}{2,}`,
    group: 0,
  },
  filters: {
    lowercase: { type: "lowercase" },
    quote_and_tag: replace(String.raw`^'|(?<=.)\+[^@]*`),
    googlemail: replace(String.raw`@googlemail\.com$`, "@gmail.com"),
    gmail_dots: replace(String.raw`\.(?=[^@]*@gmail\.com$)`),
    placeholders: replace(String.raw`^(?:(?:${NOBODY})@|(test|na|no|x+)@\1\.).*`),
    not_empty: { type: "length", min: 1 },
  },
};
