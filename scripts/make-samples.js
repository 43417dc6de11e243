// Writes the invented records of samples/. The seed is fixed, so it always writes the same files.
import { writeFileSync } from "node:fs";

const words = (text) => text.split(/,\s*/);
const FIRST_NAMES = words(`Robert/Bob, Elizabeth/Liz, Katherine/Kate, William/Bill, Margaret/Peggy, Michael/Mike,
  Jennifer/Jen, Thomas/Tom, Daniel/Dan, Susan/Sue, José, Zoë, Søren, Amélie, Chloé, Renée, Priya, Kwame, Mei-Ling, Hiroshi,
  Fatima, Oluwaseun, Ingrid, Dmitri, Aisha, Mateo, Siobhan, Tariq, Noor, Anders, Lucía, Yusuf, Greta, Ravi, Imani`);
const LAST_NAMES = words(`Müller, O'Brien, García, Nakamura, Okafor, Lindqvist, Kowalski, Fernández, Haddad, Petrov,
  Whitfield, Brennan, Castellano, Dubois, Eriksen, Fitzgerald, Goldberg, Hoang, Iyer, Jansen, Kaplan, Lefèvre, Mensah,
  Novak, Ortega, Pemberton, Quigley, Rasmussen, Sandoval, Thackeray, Underwood, Vasquez, Wójcik, Yilmaz, Zimmerman`);
const STREETS = words("Alder, Beacon, Cobbler, Dockside, Elmhurst, Foundry, Granary, Heron, Juniper, Kiln, Lantern");
const STREET_TYPES = words("Street/St, Road/Rd., Avenue/Ave, Lane/Ln");
const CITIES = words("Northwick, Eastmere, Port Alden, Saltby, Westhollow, Larkfield");
const AREA_CODES = [words("202, 312, 415, 617"), words("503, 646, 773, 808")];

let state = 20_240_229;
function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}
const chance = (share) => random() < share;
const between = (low, high) => low + Math.floor(random() * (high - low + 1));
const pick = (list) => list[between(0, list.length - 1)];
const padded = (number, width) => String(number).padStart(width, "0");
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").replace("ø", "o");
const shuffled = (list) =>
  list
    .map((item) => [random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);

function inventHome() {
  const street = `${between(1, 240)} ${pick(STREETS)}`;
  return {
    streets: pick(STREET_TYPES)
      .split("/")
      .map((type) => `${street} ${type}`),
    city: pick(CITIES),
  };
}

/** Every eighth person shares a surname, a home and a phone with the one before, and must not be merged with them. */
function inventPeople(count) {
  const people = [];
  for (let number = 0; number < count; number++) {
    const relative = number % 8 === 7 ? people.at(-1) : undefined;
    const names = pick(FIRST_NAMES.filter((name) => name !== relative?.names.join("/"))).split("/");
    const last = relative?.last ?? pick(LAST_NAMES);
    people.push({
      names,
      last,
      born: `${between(1948, 2004)}-${padded(between(1, 12), 2)}-${padded(between(1, 28), 2)}`,
      email: `${plain(`${names[0]}.${last}`).replace("'", "").toLowerCase()}${number}@example.com`,
      // 555-0100 to 555-0199 are set aside for fiction.
      phone: relative?.phone ?? [pick(AREA_CODES[Math.floor(number / 100)]), "555", padded(100 + (number % 100), 4)],
      home: relative?.home ?? inventHome(),
      truth: `p${padded(number + 1, 3)}`,
    });
  }
  return people;
}

function mistyped(text) {
  const at = between(1, text.length - 2);
  const rest = chance(0.5) ? text[at + 1] + text[at] + text.slice(at + 2) : text.slice(at + 1);
  return text.slice(0, at) + rest;
}

function messy(text) {
  if (chance(0.1) && text.length > 4) return mistyped(text);
  if (chance(0.1)) return text.toUpperCase();
  return chance(0.4) ? plain(text) : text;
}

function phoneOf({ phone: [area, exchange, line] }) {
  if (chance(0.08)) return "000-000-0000";
  return pick([`(${area}) ${exchange}-${line}`, `${area}.${exchange}.${line}`, `+1 ${area} ${exchange} ${line}`]);
}

/** The person as one form recorded them: with slips, gaps, placeholders, and now and then a new home. */
function sighting(person) {
  const home = chance(0.15) ? inventHome() : person.home;
  const email = chance(0.15) ? person.email.toUpperCase() : person.email;
  return {
    first: messy(pick(person.names)),
    last: messy(person.last),
    born: chance(0.8) ? person.born : undefined,
    email: chance(0.75) ? email : pick(["n/a", "N/A", undefined]),
    phone: chance(0.8) ? phoneOf(person) : undefined,
    street: pick(home.streets),
    city: home.city,
    truth: person.truth,
  };
}

function sightings(people, timesSeen) {
  return shuffled(people.flatMap((person) => Array.from({ length: pick(timesSeen) }, () => sighting(person))));
}

function write(name, lines) {
  writeFileSync(new URL(`../samples/${name}`, import.meta.url), `${lines.join("\n")}\n`);
}

const people = inventPeople(150);

const customers = sightings(people, [1, 1, 2, 2, 3, 4]).map(({ first, last, truth, ...rest }, at) => {
  return { id: `c${padded(at + 1, 3)}`, first_name: first, last_name: last, ...rest, truth };
});
write(
  "customers.ndjson",
  customers.map((customer) => JSON.stringify(customer)),
);

const contacts = sightings(people.slice(0, 80), [1, 1, 1, 2]).map((it, at) => {
  return [padded(at + 1, 5), `"${it.last}, ${it.first}"`, it.email, it.phone, it.city, it.truth].join(",");
});
write("crm.csv", ["contact_no,contact,mail,telephone,town,truth", ...contacts]);

const orders = sightings(people.slice(30, 100), [1, 1, 2, 3]).map((it, at) => {
  const buyer = { name: `${it.first} ${it.last}`, email: it.email, phones: it.phone ? [it.phone] : [] };
  return JSON.stringify({ order: 7001 + at, buyer, ship_to: { street: it.street, city: it.city }, truth: it.truth });
});
write("orders.json", ["[", orders.join(",\n"), "]"]);
