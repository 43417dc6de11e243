import { pick, several, someOptions } from "./random.js";
import { drawnFrom } from "./texts.js";

const words = (list) => list.trim().split(/\s+/);
const BOTH = [true, false];

const sentencesOf =
  (list, separators = [" "]) =>
  (random) =>
    several(random, 1, 7, () => pick(random, words(list)) + pick(random, separators))
      .join("")
      .trimEnd();

/** Invented words, each a stem with an ending, among some real ones. */
function inflected(stems, endings, others) {
  const word = (random) =>
    random() < 0.3 ? pick(random, words(others)) : pick(random, words(stems)) + pick(random, words(endings));
  return (random) => several(random, 1, 8, () => word(random)).join(" ");
}

const TEXTS = {
  english: inflected(
    "cat run hop relat gener fair sky agre b tr condit Form",
    "s es ies ed eed ing ly y e ational ization fulness icate ement ion ous iviti ll 's ’S",
    "the The of and it dying news skies was John's",
  ),
  french: inflected(
    "chev fin nation aim util act jou cr ambigu na Préf",
    "aux eaux issement ement ivement atrice euse ère ité ions èrent aient ë ïve isation nnelle ie er s amment",
    "l'avion L’été qu'il jusqu'à le la des être à folle",
  ),
  german: inflected(
    "Häus kind freund schön Straß quell Muell bau groß",
    "er ern en es e st est lich ung heit innen s isch",
    "der die und für daß Über aeoeue",
  ),
  spanish: inflected("niñ lu nacion cant rápid ingl", "os as ces eses es ando amente ación ía é o", "el la de más él"),
  italian: inflected(
    "ragazz amic parl nazion citt",
    "o a he hi ie io ando amente à i",
    "l'uomo dell’arte Un'ora il di è",
  ),
  portuguese: inflected(
    "naç anim pap bon menin cant",
    "ões ais éis ns inha ona esa mente ão res os",
    "o de não mães lápis",
  ),
  dutch: inflected(
    "boek lop vrij mogelijk ma",
    "en e heid heden ing lijk baar s an",
    "de het een fiets ei kind bromfiets",
  ),
  swedish: inflected("flick hus bil kär möjlig", "or orna arna heten ande ast en et s a lig", "och det är på"),
  russian: inflected("книг дом чита красив ёлк Моск", "а ами ого ться ешь ость ий ых нн ь ёт", "и в не её что"),
  catalan: inflected("cas parl nacion ràpid", "es ar ament itat ció os", "l'home d'aigua el amb és"),
  danish: inflected("hus bil kærlig løb", "et erne hed ende ig s", "og det på være"),
  hungarian: inflected("ház könyv ember vár", "ak ban nek ért ünk ával okat", "a az és hogy"),
  norwegian: inflected("hus bil kjærlig løp", "et ene het ende lig s", "og det på være"),
  romanian: inflected("cas copi frumoas lucr", "ele ilor ul ează itate ă", "şi de este în"),
  turkish: inflected("kitap ev Işık İstanbul göz", "lar ler'de ı 'un dan imiz dır", "ve bir için IŞIK"),
};
const LANGUAGES = Object.keys(TEXTS).filter((language) => language !== "english");
const LIGHT = words("french german spanish italian portuguese swedish russian");
const MINIMAL = words("french german portuguese");

const sounds = inflected(
  "Mc Mac Kn Sch Ph Wr X Gh Ch J Th Br Ø S Cz Wh Ae é Ca Ro",
  "ough ggio wicz ier tion cch mb sch owski illo dge ay ee nd ck rz ß ñ ue ach th x",
  "42 Ash Haas Brontë Jose Caesar H A o'neil van-dam 中",
);
const cjkText = drawnFrom("中文東京都ひらがカタｶﾞﾊﾟｳ한국𠀀 ａｂ１,the");
const compounds = drawnFrom("aabAAB12--_.'s's é中² $🙂");
const ruleWords = sentencesOf("uk united kingdom ny new york city the of a b c x St st street");

const RULES = [
  ...["uk, united kingdom", "ny, new york, new york city", "st => street", "a, b, c", "a b => c", "c => a b x"],
  ...["a, a", "b => b, x", "St, saint", "the a, x", "new york => ny, big apple", "x => of", "a\\,b => c", "# note"],
  ...["a => b => c", "a b c, x", "city =>", "b, , c", "", "x, a\\=>b", "a b, b a"],
];
const WORDNET = ["s(100000001,1,'uk',n,1,0).", "s(100000001,2,'united kingdom',n,1,0).", "s(100000002,1,'a',n,1,0)."];

const DELIMITING = {
  ...Object.fromEntries(
    words(`generate_word_parts generate_number_parts catenate_words catenate_numbers catenate_all preserve_original
      split_on_case_change split_on_numerics stem_english_possessive`).map((option) => [option, BOTH]),
  ),
  protected_words: [["Wi-Fi", "a-b", "a1"]],
  type_table: [
    ["$ => DIGIT", "- => ALPHA"],
    ["\\u002e => ALPHANUM", "b => SUBWORD_DELIM"],
    ["_ => UPPER", "# => ALPHA"],
  ],
};
const GRAMS = { min_gram: [1, 2, "2"], max_gram: [2, 3], preserve_original: BOTH };
const STOP_WORDS = ["_english_", "_none_", ["the", "Foxes", "noël"], ["_english_", "x"], "a,b", []];
const ANALYZER_OPTIONS = {
  stopwords: STOP_WORDS,
  stopwords_case: BOTH,
  stem_exclusion: [["cats", "running", "häuser", "книгами"]],
};

/** A component with some of its options, or by its bare name. */
function component(group, type, options = {}, text = undefined) {
  return { group, text, make: (random) => (random() < 0.2 ? type : { type, ...someOptions(random, options) }) };
}

/** A component that always has the `required` options, each with one of its values. */
function configured(group, type, required, options = {}, text = undefined) {
  const make = (random) => ({
    type,
    ...Object.fromEntries(Object.entries(required).map(([option, values]) => [option, pick(random, values)])),
    ...someOptions(random, options),
  });
  return { group, text, make };
}

function synonyms(group, type, rules) {
  const make = (random) => ({
    type,
    synonyms: several(random, 1, 4, () => pick(random, rules)),
    ...someOptions(random, { expand: BOTH, lenient: BOTH, ignore_case: [true] }),
  });
  return { group, text: ruleWords, make };
}

const capitalized = (word) => word[0].toUpperCase() + word.slice(1);

const coreFilters = [
  component("core", "lowercase"),
  component("core", "asciifolding", { preserve_original: BOTH }),
  component("core", "stop", { stopwords: STOP_WORDS, ignore_case: BOTH, remove_trailing: BOTH }, ruleWords),
  component("core", "stop", {}, TEXTS.english),
  synonyms("core", "synonym", ["st => street", "a, b, c", "b => b, x", "ny, uk", "St, saint"]),
  component("core", "edge_ngram", { ...GRAMS, max_gram: [2, 5, 20], side: ["front", "back"] }),
  configured(
    "core",
    "pattern_replace",
    { pattern: ["([aeiou])", "(\\d+)", "^(.)", "(\\W)", "(.*)"] },
    { replacement: ["", "_", "<$1>", "$0$0"], all: BOTH, flags: ["CASE_INSENSITIVE"] },
  ),
  { group: "core", make: () => "keyword_repeat", text: TEXTS.english },
  component("core", "remove_duplicates", {}, ruleWords),
  component("core", "porter_stem", {}, TEXTS.english),
  component(
    "core",
    "stemmer",
    { language: words("english porter porter2 minimal_english possessive_english") },
    TEXTS.english,
  ),
  component("core", "snowball", { language: ["English", "english", "Porter"] }, TEXTS.english),
];

const identityFilters = [
  ...words("metaphone soundex refined_soundex caverphone1 caverphone2 cologne nysiis daitch_mokotoff").map((encoder) =>
    configured("identity", "phonetic", { encoder: [encoder] }, { replace: BOTH }, sounds),
  ),
  configured(
    "identity",
    "phonetic",
    { encoder: ["double_metaphone"] },
    { replace: BOTH, max_code_len: [1, 6] },
    sounds,
  ),
  configured(
    "identity",
    "pattern_capture",
    { patterns: [["(\\p{Lu}\\p{Ll}+)", "(\\d+)"], ["([^@]+)@(.+)"], ["((a)|(b))+", "(.)(x?)"], ["(.*)"], ["\\w"]] },
    { preserve_original: BOTH },
  ),
  ...["synonym", "synonym_graph"].flatMap((type) => [
    synonyms("identity", type, RULES),
    configured("identity", type, { format: ["wordnet"], synonyms: [WORDNET] }, { expand: BOTH }, ruleWords),
  ]),
  component("identity", "word_delimiter", DELIMITING, compounds),
  component(
    "identity",
    "word_delimiter_graph",
    { ...DELIMITING, adjust_offsets: BOTH, ignore_keywords: BOTH },
    compounds,
  ),
  component(
    "identity",
    "shingle",
    {
      min_shingle_size: [2, 3],
      max_shingle_size: [3, 4, 5],
      output_unigrams: BOTH,
      output_unigrams_if_no_shingles: BOTH,
      token_separator: ["", "+"],
      filler_token: ["", "*"],
    },
    ruleWords,
  ),
  component("identity", "ngram", GRAMS),
  component("identity", "fingerprint", { separator: ["+"], max_output_size: [5, 20] }, ruleWords),
  component("identity", "truncate", { length: [1, 3, "5", 0] }),
  component("identity", "length", { min: [0, 2, 4], max: [3, 5] }),
  component("identity", "unique", { only_on_same_position: BOTH }, ruleWords),
  component("identity", "limit", { max_token_count: [1, 2, 4], consume_all_tokens: BOTH }),
  component(
    "identity",
    "lowercase",
    { language: ["turkish", "greek", "irish"] },
    drawnFrom("IİıiÍ\u0307\u0323ΆΐΣςΫώ ntA"),
  ),
  component("identity", "elision", { articles: [["l", "qu"], ["L", "o"], "dell"], articles_case: BOTH }, TEXTS.french),
  component("identity", "keyword_marker", { keywords: [["cats", "Running"]], ignore_case: BOTH }, TEXTS.english),
  configured("identity", "keyword_marker", { keywords_pattern: [".*s", "[a-z]+ing"] }, {}, TEXTS.english),
  configured(
    "identity",
    "stemmer_override",
    {
      rules: [["cats => feline", "runs, running => run"], ["the=>a", "the => b"], ["a => b, c"], ["cats"], ["# note"]],
    },
    {},
    TEXTS.english,
  ),
  configured(
    "identity",
    "keep",
    { keep_words: [["a", "st", "uk"], "_english_"] },
    { keep_words_case: BOTH },
    ruleWords,
  ),
  configured("identity", "keep_types", { types: [["<NUM>"], ["word", "SYNONYM"]] }, { mode: ["include", "exclude"] }),
  ...words("trim reverse uppercase apostrophe decimal_digit classic").map((type) => component("identity", type)),
  component("identity", "flatten_graph", {}, ruleWords),
  component("identity", "cjk_width", {}, cjkText),
  ...words("german_normalization scandinavian_folding scandinavian_normalization").map((type) =>
    component("identity", type, {}, drawnFrom("aaeeoouuAEOqiäöüßåæøÅÄÖ x")),
  ),
];

const languageFilters = [
  ...LANGUAGES.flatMap((name) => {
    const variants = [name, LIGHT.includes(name) && `light_${name}`, MINIMAL.includes(name) && `minimal_${name}`];
    const stemmers = [
      ...variants.filter(Boolean).map((language) => ({ type: "stemmer", language })),
      { type: "snowball", language: capitalized(name) },
      { type: "stop", stopwords: `_${name}_` },
    ];
    return { group: "languages", text: TEXTS[name], make: (random) => pick(random, stemmers) };
  }),
  component(
    "languages",
    "cjk_bigram",
    { ignored_scripts: [["han"], ["hangul", "katakana"]], output_unigrams: BOTH },
    cjkText,
  ),
];

export const filterCases = [...coreFilters, ...coreFilters, ...identityFilters, ...languageFilters];

export const analyzerCases = [
  configured("core", "english", {}, ANALYZER_OPTIONS, TEXTS.english),
  configured("core", "snowball", {}, { language: ["English"], stopwords: STOP_WORDS }, TEXTS.english),
  configured("languages", "cjk", {}, { stopwords: STOP_WORDS }, cjkText),
  ...LANGUAGES.map((name) => configured("languages", name, {}, ANALYZER_OPTIONS, TEXTS[name])),
  ...words("french german dutch spanish russian turkish").map((name) =>
    configured("languages", "snowball", { language: [capitalized(name)] }, {}, TEXTS[name]),
  ),
];
