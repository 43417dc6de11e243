const DAY_SECONDS = 86_400;
const LAST_DAY = 2_958_465;
const SIGNIFICANT_DIGITS = 15;

/** The text of a numeric cell: a date in ISO 8601, a code with the zeros that its format shows, or a plain number. */
export function numberText(stored: string, format: string, countsFrom1904: boolean): string {
  const number = Number(stored);
  if (stored === "" || !Number.isFinite(number)) return stored;
  const [section] = format.split(";");
  const symbols = section.replace(/"[^"]*"|\\.|_.|\[[^\]]*\]|general/gi, "");
  if (Math.abs(number) <= LAST_DAY && !/\[[hms]+\]/i.test(section)) {
    if (/[dy]|mmm/i.test(symbols)) return moment(number, countsFrom1904).replace("T00:00:00", "");
    if (/[hs]/i.test(symbols)) return moment(number, countsFrom1904).slice(-"hh:mm:ss".length);
  }
  // Excel shows 15 digits; the rest is the noise of binary fractions.
  const plain = /^-?\d+$/.test(stored) ? stored : String(Number(number.toPrecision(SIGNIFICANT_DIGITS)));
  return /^\d+$/.test(plain) ? withMask(plain, section.replace(/[\\"]/g, "")) : plain;
}

function moment(days: number, countsFrom1904: boolean): string {
  // Excel counts a 29 February 1900 that never was.
  const start = countsFrom1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days > 0 && days < 60 ? 31 : 30);
  return new Date(start + Math.round(days * DAY_SECONDS) * 1000).toISOString().replace(".000Z", "");
}

/** Formats such as `00000` and `000-00-0000` are how postcodes and IDs keep their leading zeros. */
function withMask(digits: string, mask: string): string {
  const places = mask.split("0").length - 1;
  if (!/^0[0 -]*0$/.test(mask) || digits.length > places) return digits;
  const padded = digits.padStart(places, "0");
  let at = 0;
  return mask.replace(/0/g, () => padded[at++]);
}
