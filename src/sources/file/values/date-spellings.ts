export type DateOrder = "dmy" | "mdy";

/** One way to read a spelled date. */
export interface DateReading {
  readonly year: string;
  readonly month: number;
  readonly day: number;
  /** Set where only the position tells day from month. */
  readonly order?: DateOrder;
  /** The milliseconds from that day's start in UTC. */
  readonly time: number;
}

const LOCALES = ["en", "de", "fr", "es", "it", "nl", "pt"];
const TIME =
  /(?:t|,? (?:at )?)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const FILLER = /(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b/g;

let monthsByName: Map<string, number> | undefined;

/** Every date that the text may mean: none, one, or two where day and month could change places. */
export function dateReadings(value: string): DateReading[] {
  const text = value.normalize("NFKC").trim().toLowerCase().replace(WEEKDAY, "");
  const clock = TIME.exec(text);
  const time = clock ? timeOf(clock) : 0;
  const date = text.slice(0, clock?.index).replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  const parts = date.replace(FILLER, " ").match(/\d+|[^\d\s,./年月日-]+/g) ?? [];
  if (parts.length !== 3 || Number.isNaN(time)) return [];
  return arrangements(parts)
    .filter(
      ({ year, month, day }) => /^(?:\d\d){1,2}$/.test(year) && month >= 1 && month <= 12 && day >= 1 && day <= 31,
    )
    .map((arrangement) => ({ ...arrangement, time }));
}

function arrangements([first, second, third]: string[]): Omit<DateReading, "time">[] {
  const named = monthNamed(second);
  if (first.length === 4 && /^\d/.test(first)) return [{ year: first, month: named ?? +second, day: +third }];
  if (named !== undefined) return [{ year: third, month: named, day: +first }];
  const leading = monthNamed(first);
  if (leading !== undefined) return [{ year: third, month: leading, day: +second }];
  if (+first === +second) return [{ year: third, month: +first, day: +first }];
  return [
    { year: third, month: +second, day: +first, order: "dmy" },
    { year: third, month: +first, day: +second, order: "mdy" },
  ];
}

function timeOf([, hour, minute, second = "0", half, sign, zoneHour = "0", zoneMinute = "0"]: string[]): number {
  const seconds = Number(second.replace(",", "."));
  if (+hour > (half ? 12 : 23) || +minute > 59 || seconds >= 60) return Number.NaN;
  const hours = half ? (+hour % 12) + (half === "p" ? 12 : 0) : +hour;
  const zone = (sign === "-" ? -1 : 1) * (+zoneHour * 60 + +zoneMinute);
  return (hours * 60 + +minute - zone) * 60_000 + Math.round(seconds * 1000);
}

function monthNamed(name: string): number | undefined {
  if (/^\d/.test(name)) return undefined;
  monthsByName ??= new Map([["sep", 9], ["sept", 9], ...LOCALES.flatMap(monthNames)]);
  return monthsByName.get(name);
}

function monthNames(locale: string): [string, number][] {
  return (["long", "short"] as const).flatMap((month) => {
    const names = new Intl.DateTimeFormat(locale, { month, timeZone: "UTC" });
    const nameOf = (at: number): string => names.format(Date.UTC(2000, at)).toLowerCase().replace(".", "");
    return Array.from({ length: 12 }, (_, at): [string, number] => [nameOf(at), at + 1]);
  });
}
