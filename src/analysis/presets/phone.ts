import type { Preset } from "./preset.js";
import { replace } from "./steps.js";

/** No calling code begins another, so its first digits tell its length. */
const COUNTRY_CODE = String.raw`[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|[2-9]\d\d`;
/** 011 dials abroad from North America, but also begins shorter national numbers elsewhere. */
const ABROAD = String.raw`\+|00|011(?=\d{10})`;

export const phone: Preset = {
  charFilters: {},
  tokenizer: { type: "keyword" },
  filters: {
    width: { type: "cjk_width" },
    ascii_digits: { type: "decimal_digit" },
    extension: replace(String.raw`(?i)(?<=\d)[\s,;(]{0,3}(?:extension|ext|x|#)[.:=\s]*\d{1,6}\)?\s*$`),
    spreadsheet_decimal: replace(String.raw`^(\d+)\.0$`, "$1"),
    digits: replace(String.raw`[^\d+]`),
    country: replace(`^(?:${ABROAD})(?:${COUNTRY_CODE})`),
    trunk_prefix: replace(String.raw`^0*1(?=\d{10}$)|^0+|\+`),
    placeholders: replace(String.raw`^(?:(\d)\1+|1234567(?:8|89|890)?|9876543210?)$`),
    plausible: { type: "length", min: 7, max: 14 },
  },
};
