import { Chance } from "./chance.js";

const STREET_KINDS = ["street", "street", "street", "road", "avenue", "place", "crescent", "circuit", "close"];
const DOMAINS = ["example.com", "example.org", "example.net", "mail.example"];
const DAYS_OF_BIRTH = 70 * 365;

/**
 * Customers with typos, gaps and moves. Households share a surname, an address and sometimes a phone. `truth` names
 * the person.
 */
export function people(count, seed = 1) {
  const chance = new Chance(seed);
  const givenNames = chance.words(1200, 2, 3);
  const surnames = chance.words(3000, 2, 3);
  const streets = chance.words(2500, 2, 4).map((word) => `${word} ${chance.pick(STREET_KINDS)}`);
  const cities = chance.words(1500, 2, 4);

  const newPhone = () => `${2 + chance.below(8)}${chance.digits(9)}`;
  const newHome = () => ({
    street: `${1 + chance.below(400)} ${chance.common(streets, 1.5)}`,
    city: chance.common(cities),
    postcode: String(2000 + chance.below(6000)),
  });
  const newEmail = ({ first, last }) =>
    `${chance.pick([`${first}.${last}`, first[0] + last, first + last])}${chance.below(1000)}@${chance.pick(DOMAINS)}`;

  let household;
  return chance.scatter(count, function* () {
    if (!household || chance.happens(0.75)) {
      household = { last: chance.happens(0.3) ? chance.word(3) : chance.common(surnames), home: newHome() };
      household.phone = newPhone();
    }
    const person = { ...household, first: chance.happens(0.08) ? chance.word(3) : chance.common(givenNames) };
    person.dob = new Date(Date.UTC(1935, 0, 1 + chance.below(DAYS_OF_BIRTH))).toISOString().slice(0, 10);
    person.email = newEmail(person);
    if (chance.happens(0.7)) person.phone = newPhone();
    do {
      yield asEntered(person, chance);
      if (chance.happens(0.15)) person.home = newHome();
      if (chance.happens(0.1)) person.phone = newPhone();
      if (chance.happens(0.1)) person.email = newEmail(person);
    } while (chance.happens(0.6));
  });
}

function asEntered({ first, last, dob, home, phone, email }, chance) {
  const cased = (text) =>
    chance.happens(0.1) ? text.toUpperCase() : text.replace(/(?<=^| )./g, (it) => it.toUpperCase());
  const name = (text) => cased(chance.mistyped(chance.happens(0.03) ? text.replace("e", "é") : text, 0.1));
  const street = chance.happens(0.5) ? home.street.replace(/street$/, "st.") : home.street;
  return {
    first_name: chance.maybe(0.98, name(first)),
    last_name: chance.maybe(0.99, name(last)),
    dob: chance.maybe(0.8, dob),
    street: chance.maybe(0.85, cased(chance.mistyped(street, 0.1))),
    city: chance.maybe(0.9, cased(chance.mistyped(home.city, 0.05))),
    postcode: chance.maybe(0.85, chance.mistyped(home.postcode, 0.03)),
    phone: chance.maybe(
      0.7,
      chance.mistyped(phone, 0.04).replace(/(...)(...)/, chance.pick(["$1$2", "$1-$2-", "($1) $2 "])),
    ),
    email: chance.maybe(0.65, chance.happens(0.1) ? email.toUpperCase() : chance.mistyped(email, 0.04)),
  };
}
