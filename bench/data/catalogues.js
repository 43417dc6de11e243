import { Chance } from "./chance.js";

const TRADES = "Logistics Foods Consulting Engineering Motors Dental Software Holdings Construction Media".split(" ");
const FORMS = [
  ["Ltd", "Limited", "Ltd."],
  ["Inc", "Inc.", "Incorporated"],
  ["LLC", "L.L.C."],
  ["GmbH"],
  ["Corp", "Corporation"],
];
const STREETS = [
  ["Street", "St"],
  ["Road", "Rd"],
  ["Avenue", "Ave."],
];
const GOODS = "camera,speaker,wireless router,laptop bag,monitor,coffee maker,vacuum cleaner,headphones".split(",");
const TRAITS = "portable digital compact pro stereo smart ultra slim heavy-duty premium cordless mini".split(" ");
const COLOURS = "black white silver red blue".split(" ");

const capital = (word) => word[0].toUpperCase() + word.slice(1);

/** Firms with typos, legal forms and moves. Sister firms share half a name, a building and a switchboard. */
export function companies(count, seed = 1) {
  const chance = new Chance(seed);
  const stems = chance.words(Math.ceil(count / 2), 2, 3).map(capital);
  const streets = chance.words(Math.ceil(count / 20), 2, 3).map(capital);
  const towns = chance.words(120, 2, 3).map((word, at) => ({ town: capital(word), zip: 10_000 + at * 700 }));
  const newPhone = () => `${2 + chance.below(8)}${chance.digits(9)}`;
  const newSite = () => {
    const { town, zip } = chance.common(towns);
    const street = `${1 + chance.below(300)} ${chance.pick(streets)}`;
    return { street, kind: chance.pick(STREETS), town, zip: String(zip + chance.below(6)), phone: newPhone() };
  };
  let group;
  return chance.scatter(count, function* () {
    const isSister = group && chance.happens(0.15);
    const site = isSister || (group && chance.happens(0.1)) ? group.site : newSite();
    const stem = isSister ? group.stem : chance.pick(stems) + (chance.happens(0.3) ? ` & ${chance.pick(stems)}` : "");
    const trade = chance.pick(TRADES.filter((it) => !isSister || !group.trades.includes(it)));
    group = { site, stem, trades: isSister ? [...group.trades, trade] : [trade] };
    let here = isSister && chance.happens(0.5) ? site : { ...site, phone: newPhone() };
    const [forms, tax] = [chance.pick(FORMS), `${chance.digits(2)}-${chance.digits(7)}`];
    const domain = `${(stem + trade).toLowerCase().replace(/\W/g, "")}.${chance.word(1)}.example`;
    do {
      const name =
        `${chance.mistyped(`${stem} ${trade}`, 0.15)} ${chance.happens(0.25) ? "" : chance.pick(forms)}`.trim();
      yield {
        name: chance.happens(0.2) ? name.toUpperCase().replace("&", "AND") : name,
        street: chance.maybe(0.9, `${chance.mistyped(here.street, 0.1)} ${chance.pick(here.kind)}`),
        town: chance.maybe(0.95, chance.mistyped(here.town, 0.05)),
        zip: chance.maybe(0.85, here.zip),
        phone:
          chance.maybe(0.6, here.phone.replace(/(...)(...)/, chance.pick(["$1$2", "+1 $1 $2 ", "($1) $2-"]))) ?? "n/a",
        site: chance.maybe(0.45, chance.pick(["", "www.", "https://www."]) + domain),
        tax_id: chance.maybe(0.3, tax),
        trade: chance.maybe(0.8, trade),
      };
      if (chance.happens(0.1)) here = newSite();
    } while (chance.happens(0.45));
  });
}

/** Offers of products, worded anew by each shop. The products of one range differ only in their model numbers. */
export function offers(count, seed = 1) {
  const chance = new Chance(seed);
  const brands = chance.words(40, 2, 3).map(capital);
  let series;
  return chance.scatter(count, function* () {
    if (!series || chance.happens(0.5)) {
      const letters = chance.word(1).slice(0, 2).toUpperCase();
      const traits = [chance.pick(TRAITS), chance.pick(TRAITS)];
      const [brand, line, good] = [chance.common(brands), capital(chance.word(2)), chance.pick(GOODS)];
      series = { brand, line, good, traits, letters, number: 100 + chance.below(8000), price: 20 + chance.below(500) };
    }
    series.number += chance.pick([1, 5, 10, 100]);
    const { brand, line, good, traits, letters, number } = series;
    const [colour, price] = [chance.pick(COLOURS), series.price * (0.8 + chance.next() * 0.5)];
    do {
      const model = chance.maybe(0.9, `${letters}${chance.pick(["-", ""])}${number}`);
      const words = [
        chance.maybe(0.8, line),
        ...traits.map((it) => chance.maybe(0.7, it)),
        chance.mistyped(good, 0.05),
      ];
      const title = chance.happens(0.5) ? [brand, model, ...words] : [brand, ...words, model];
      yield {
        title: [...title, chance.maybe(0.6, colour), chance.maybe(0.1, "free shipping")].filter(Boolean).join(" "),
        maker: chance.maybe(0.7, brand),
        price: chance.maybe(0.8, (price * (0.95 + chance.next() * 0.1)).toFixed(2)),
      };
    } while (chance.happens(0.6));
  });
}
