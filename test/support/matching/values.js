import { numberSpelled } from "#dist/base/json.js";
import { pick, several } from "../analysis/random.js";

const words = (text) => text.split(" ");
const spelled = (text) => words(text).map(numberSpelled);

// Few and alike, so that queries often match, and often only just miss.
export const WORDS = words(
  "red red fox fox Red rod redd der oak elm the and rd road roads la los angeles lb ny new york a ab ba abc ca " +
    "bad bag bay baz a7 a07 A7 b12 Oslo OSLO é É café cafe 😀 ﬁ smith smyth smithe wi-fi 5 1.50 !!",
);
const PHRASES = ["los angeles", "new york", "red fox", "oak and elm", "the road", "new york city", "red red"];

export function text(random) {
  if (random() < 0.02) return pick(random, ["", " ", "the"]);
  return several(random, 1, pick(random, [1, 2, 3, 5]), () => pick(random, random() < 0.25 ? PHRASES : WORDS)).join(
    " ",
  );
}

const keyword = (random) => (random() < 0.85 ? pick(random, WORDS) : text(random));

const INTEGERS = {
  sound: [0, 1, 5, 6, 7, -6, -7, 127, -128, 6.9, -6.9, 6.1, 0.5, -0.5, "6", "-7", "6.9", ...spelled("6.0 1e2 -0.0")],
  edgy: [
    ...[128, 300, 40000, 2147483647, 2147483648, -2147483648, 127.5, "", "+6", "06", " 6", "6d", "1e1", "six", true],
    ...spelled("9007199254740993 9007199254740992 9223372036854775807 9223372036854775808 -9223372036854775808 1e30"),
    "9007199254740993",
  ],
};
const FLOATS = {
  sound: [0, 1, 1.5, -1.5, 0.1, 6.9, "6.9", "0.1", 33554433, 33554432, ...spelled("-0.0 0.0 1.50 1e2 0.10000000001")],
  edgy: ["", "six", " 1.5", "1.5f", ".1", true, ...spelled("1e39 1e-50 9007199254740993")],
};
const BOOLEANS = { sound: [true, false, "true", "false"], edgy: ["", "TRUE", "yes", 1, 0] };
const IPS = {
  sound: words("172.16.0.9 172.16.0.10 172.16.1.9 10.0.0.1 ::ffff:172.16.0.9 ::2 ::1 2001:db8::1 2001:DB8:0:0:0:0:0:1"),
  edgy: [...words("172.16.0 172.16.0.256 172.016.0.9 1::2::3 host fe80::1%eth0 :: ::ffff:ac10:9"), "", 5],
};
const POINTS = {
  sound: [
    ...[{ lat: 59.9, lon: 10.7 }, { lat: "59.91", lon: "10.75" }, "59.95,10.7", "60.4, 5.3", [10.7, 59.8], "u4xsu"],
    ...["POINT (10.9 59.9)", { type: "Point", coordinates: [10.6, 59.9] }, "u4", [179.99, 0], "0,-179.99", "90,0"],
  ],
  edgy: ["91,10", "59.9,370.7", [10.7, 59.9, 5], "59.9,10.7,5", "oslo!", "a,b", "POINT (10.7)", ""],
};

const ISO_DAYS = words("2005-07-01 2005-07-02 2005-06-30 2005-01-31 2005-02-28 2005-03-27 2005-07-04 1969-12-31");
const ISO_TIMES = words("T00:00:00Z T10:00:00Z T23:59:59.999Z T23:30:00-02:00 T01:30:00+01:00 T10:00:00.1239Z");
const joined = (heads, tails) => heads.flatMap((head) => tails.map((tail) => head + tail));
const ISO_SHORT = [...ISO_DAYS, ...words("2005-07 2005 2005-07-01T10 2005-07-01T10:00 2005-03-27T02:30:00")];
const ISO_LONG = joined(ISO_DAYS.slice(0, 4), ISO_TIMES);

/** Dates that each format reads. The empty name stands for the default format. */
export const DATES = {
  "": [...ISO_SHORT, ...ISO_LONG, 1120176000000, "1120212000000", 2005, -1],
  strict_date_optional_time: [...ISO_SHORT, ...ISO_LONG],
  date_optional_time: [...ISO_SHORT, "2005-7-1", "2005-7-1T1:2:3"],
  strict_date: ISO_DAYS,
  strict_date_time: ISO_LONG,
  basic_date: ["20050701", "20050630", 20050702],
  epoch_millis: [1120176000000, "1120176000001", 0, -1, "1120176000000.5"],
  epoch_second: [1120176000, "1120176001", 0, -1, "1120176000.5"],
  "yyyy-MM-dd": ISO_DAYS,
  "yyyy-MM": ["2005-07", "2005-06"],
  "yyyy-MM-dd HH:mm:ss||yyyy-MM-dd": [...ISO_DAYS, ...joined(ISO_DAYS, [" 10:00:00", " 23:59:59"])],
  "dd/MM/yyyy||epoch_second": ["01/07/2005", "30/06/2005", 1120176000],
  "M/d/yy": ["7/1/05", "06/30/05", "1/31/85"],
  "d MMM uuuu": ["1 Jul 2005", "30 Jun 2005"],
  "yyyy-MM-dd'T'HH:mm[:ss]XXX": ["2005-07-01T10:00Z", "2005-07-01T00:30:00+02:00"],
};
const ODD_DATES = [
  ...words("2005-02-30 2005-13-00 2005-7-1 01.07.2005 2005/07/01 2005-07-01T24:00 20050701 soon"),
  "",
  true,
];

const DYNAMIC = [
  ...[5, 5.9, 7, true, ...spelled("5.0"), ...words("5 true 2005 20050701 2005-07-01 2005-07 2005/07/01 red Red")],
  ...["2005-07-01 10:00:00", "2005/07/01 10:00:00", "red fox", "", [1, 2.5], ["red", "fox"], { a: "red" }],
];

const POOLS = { long: INTEGERS, integer: INTEGERS, short: INTEGERS, byte: INTEGERS, double: FLOATS, float: FLOATS };
Object.assign(POOLS, { boolean: BOOLEANS, ip: IPS, geo_point: POINTS });

/** A value for a field. With the chance `oddness` it is one that the field may well refuse. */
export function valueFor(random, { type, format = "" }, oddness) {
  const odd = random() < oddness;
  if (type === "text" || type === "keyword") {
    if (odd) return pick(random, [5, true, numberSpelled("1.50")]);
    return type === "text" ? text(random) : keyword(random);
  }
  if (type === "date") return pick(random, odd ? ODD_DATES : DATES[format]);
  if (type === "dynamic") return pick(random, DYNAMIC);
  return pick(random, POOLS[type][odd ? "edgy" : "sound"]);
}
