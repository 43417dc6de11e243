import { dateFormat } from "#dist/base/dates/date-format.js";
import { between, pick, seededRandom, several } from "../analysis/random.js";

const LENIENT_NAMES = `date_optional_time date date_time date_time_no_millis date_hour date_hour_minute
  date_hour_minute_second date_hour_minute_second_millis date_hour_minute_second_fraction year year_month
  year_month_day ordinal_date hour hour_minute hour_minute_second`.split(/\s+/);
const OTHER_NAMES = `strict_date_optional_time_nanos iso8601 basic_date basic_date_time basic_date_time_no_millis
  basic_ordinal_date epoch_millis epoch_second`.split(/\s+/);
const PATTERNS = `yyyy-MM-dd;uuuu-MM-dd;yyyyMMdd;yyMMdd;yyyy;yyyy-MM;MM/dd;M/d/y;dd/MM/yyyy;d.M.yy;yyyy-DDD;dd MMM yyyy
;EEE, dd MMM yyyy HH:mm:ss Z;yyyy-MM-dd HH:mm:ss;yyyy-MM-dd HH:mm:ss.SSS;yyyy-MM-dd hh:mm a;yyyy-MM-dd hh:mm;yyyy-MM-dd kk
;yyyy-MM-dd'T'HH:mm:ssX;yyyy-MM-dd'T'HH:mm:ssXXX;yyyy-MM-dd'T'HH:mm:ssZ;yyyy-MM-dd'T'HH:mm:ssxx;yyyy-MM-dd'T'HH:mm:ssVV
;yyyy-MM-dd['T'HH:mm[:ss]];yyyyMMddHHmmssSSS;HH:mm;yyyy-MM-dd'T'HH:mm:ssz;MMMM d, yyyy`.split(/\n?;/);

export const FORMATS = [...LENIENT_NAMES.flatMap((name) => [name, `strict_${name}`]), ...OTHER_NAMES, ...PATTERNS];

const DAYS = "2005-07-01 2004-02-29 2005-02-29 2005-7-1 0001-01-01 0000-01-01 -2005-07-01 12005-07-01 205-07-01".split(
  " ",
);
const TIMES = "T T10 T1 T10:30 T10:30:59 T1:2:3 T24:00:00 T10:30:60 T10:30:59.1 T10:30:59,12 T10:30:59.123456789".split(
  " ",
);
const ZONES = [
  "",
  "",
  "",
  "Z",
  "+01",
  "+0130",
  "-01:30",
  "+01:30:15",
  "UTC",
  "GMT+01:00",
  "Europe/Oslo",
  "CET",
  "+19:00",
  "z",
];
const WHOLE =
  `2005;2005-07;2005-7;05;2005-182;2005-366;2005-1;2005182;20050701;050701;20050701T103059.123Z;20050701T103059+0100
;20050701103059123;10;10:30;1:3;10:30:59;07/01;7/1/2005;01/07/2005;1.7.05;01 Jul 2005;01 JUL 2005;July 1, 2005;Jul 1, 2005
;Fri, 01 Jul 2005 10:30:59 +0100;Sat, 01 Jul 2005 10:30:59 +0100;2005-07-01 10:30:59;2005-07-01 10:30:59.123;2005-07-01 24
;2005-07-01 12:30 AM;2005-07-01 01:30 PM;2005-07-01 01:30 pm;2005-07-01 01:30;1120176000000;-1;-1.5;1.;1.0005;1e3;+5;-0
;2005T10;2005-07T10:30;+12005-07-01; 2005-07-01;2005-07-01Z;2005-07-01 00:00:00`.split(/\n?;/);

/** Dates in many spellings, some with one character changed. */
export function generateDates(seed, count) {
  const random = seededRandom(seed);
  const iso = () => pick(random, random() < 0.6 ? DAYS.slice(0, 2) : DAYS) + pick(random, TIMES) + pick(random, ZONES);
  const generated = several(random, count, count, () => {
    const text = random() < 0.6 ? iso() : pick(random, [...DAYS, ...WHOLE]);
    const at = between(random, 0, text.length);
    return random() < 0.7
      ? text
      : text.slice(0, at) + pick(random, ["", "0", "1", "9", "-", " "]) + text.slice(at + between(random, 0, 1));
  });
  return [...new Set([...DAYS, ...WHOLE, ...generated])];
}

/** Where we read a text otherwise than the server did. `answers[text][format]` is milliseconds or null. */
export function dateDifferences({ formats, texts, answers }) {
  return texts.flatMap((text, row) =>
    formats
      .map((format, column) => ({
        format,
        text,
        server: answers[row][column],
        ours: dateFormat(format).parse(text) ?? null,
      }))
      .filter(({ server, ours }) => server !== ours),
  );
}
