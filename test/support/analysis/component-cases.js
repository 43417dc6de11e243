import { EVERYDAY_PATTERNS, exoticPattern, patternText } from "./patterns.js";
import { pick, several, someOptions } from "./random.js";
import { addresses, drawnFrom, markup } from "./texts.js";

const MAX_LENGTH = { max_token_length: [2, 3, "5", 10, 255, 300] };
const STOP_WORDS = { stopwords: ["_english_", "_none_", ["the", "Foxes", "noël"], "of"] };
const CLASSES = ["letter", "digit", "whitespace", "punctuation", "symbol"];
const GRAMS = {
  min_gram: [1, 2, "2"],
  max_gram: [2, 2, 3],
  token_chars: [
    [],
    ["letter"],
    "letter,digit",
    ["Symbol", "punctuation"],
    ["whitespace", "custom"],
    ["uppercase_letter"],
  ],
};
const MAPPINGS = String.raw`
  a => b|ab => X|abc=>|+ => \u0020to\u0020|ß => ss|_ => ' '|- => \u0020|. =>|\n => \t|é=>e|🙂 => _happy_|# => hash|he => HE|
  \\ => /|\u0020 => __|the => a|== => =|o => ooo|=> x|ph`.split("|");

/** One character or more of each class that the word-break rules tell apart. */
const wordBreakClasses = drawnFrom(
  "aa11 .,:'\"_#*א한ㅏアー中々ひก\u0e31\u0301\u00ad\u200d\u200d\ufe0f\ufe0e\u20e3\u{e0067}\u{e007f}🙂👍🏽🇩🇪®Ⓜ〰\u202f",
);

/** A component by its bare name, or with some of its options. */
function component(group, type, options = {}, text = undefined, always = {}) {
  const make = (random) => (random() < 0.25 ? type : { type, ...always, ...someOptions(random, options) });
  return { group, make, text };
}

/** A cluster finds a missing group only when the pattern matches, so only groups that exist are used. */
function replacement(random, { pattern, flags }) {
  const groups = flags === "LITERAL" || !/^\((?!\?)/.test(pattern) ? [] : ["$1", "<$1>", "$1$1"];
  return pick(random, ["", " ", "_", "xyz", "[$0]", "\\$", ...groups, ...groups]);
}

const everydayPattern = (random) => ({ pattern: pick(random, EVERYDAY_PATTERNS) });

function patternReplace(makePattern) {
  return (random) => {
    const pattern = makePattern(random);
    return { type: "pattern_replace", ...pattern, replacement: replacement(random, pattern) };
  };
}

const patternTokenizer = (makePattern) => (random) => ({
  type: "pattern",
  ...makePattern(random),
  ...someOptions(random, { group: [-1, 0, 0, 1] }),
});

export const tokenizerCases = [
  component("core", "standard", MAX_LENGTH),
  component("core", "whitespace", MAX_LENGTH),
  component("core", "classic", MAX_LENGTH, addresses),
  component("core", "uax_url_email", MAX_LENGTH, addresses),
  component("core", "standard", MAX_LENGTH, wordBreakClasses),
  component("core", "uax_url_email", MAX_LENGTH, wordBreakClasses),
  component("core", "classic", MAX_LENGTH, drawnFrom("aab11é١ก๑中 '&@..-_/,")),
  component("core", "letter", MAX_LENGTH),
  component("core", "lowercase", MAX_LENGTH),
  component("core", "keyword", { buffer_size: [16] }),
  component("core", "ngram", GRAMS, undefined, { custom_token_chars: "+-_é" }),
  component("core", "edge_ngram", { ...GRAMS, max_gram: [2, 5, 20] }, undefined, { custom_token_chars: "'." }),
  component(
    "core",
    "path_hierarchy",
    { delimiter: ["-", ".", "/"], replacement: ["|", "/"], skip: [0, 1, 2], reverse: [true, "true", false] },
    drawnFrom("ab//-."),
  ),
  component("core", "pattern"),
  { group: "core", make: patternTokenizer(everydayPattern) },
  { group: "identity", make: patternTokenizer(exoticPattern), text: patternText },
  {
    group: "identity",
    make: (random) => ({
      type: "char_group",
      tokenize_on_chars: several(random, 0, 3, () => pick(random, [...CLASSES, ..."-, é\\\n", "\\n", "\\u002e"])),
      ...someOptions(random, MAX_LENGTH),
    }),
  },
];

export const charFilterCases = [
  component("core", "html_strip", { escaped_tags: [["b"], ["P", "br"], ["script", "style", "a"], "div"] }, markup),
  {
    group: "core",
    make: (random) => ({
      type: "mapping",
      mappings: [...new Set(several(random, 1, 4, () => pick(random, MAPPINGS).trim()))],
    }),
    text: drawnFrom("aabbc+ß_-. \n#=o\\🙂"),
  },
  { group: "core", make: patternReplace(everydayPattern) },
  { group: "identity", make: patternReplace(exoticPattern), text: patternText },
];

export const builtInAnalyzerCases = [
  component("core", "standard", { ...MAX_LENGTH, ...STOP_WORDS }),
  component("core", "simple"),
  component("core", "whitespace"),
  component("core", "keyword"),
  component("core", "stop", STOP_WORDS),
  component("core", "pattern", {
    pattern: EVERYDAY_PATTERNS,
    flags: ["CASE_INSENSITIVE"],
    lowercase: [false],
    ...STOP_WORDS,
  }),
  component("identity", "fingerprint", { separator: ["+"], max_output_size: [10, 40], ...STOP_WORDS }),
];
