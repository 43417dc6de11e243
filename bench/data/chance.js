const ONSETS = "b br c ch d f g gr h j k l m n p r s sh st t th v w z".split(" ");
const VOWELS = "a a e e i i o o u ai ea ie".split(" ");
const CODAS = ["", "", "", "", "n", "l", "r", "s", "m", "t", "ck", "nd"];

/** Seeded choices, so that a generator gives the same records on every machine. */
export class Chance {
  constructor(seed) {
    // Seeds must not differ by the counter's own step, or their streams would be the same one, shifted.
    this.state = 0x9e3779b9 + Math.imul(seed - 1, 0x2545f491);
  }

  /** From 0 up to 1, by a counter and an integer hash. */
  next() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }

  below(limit) {
    return Math.floor(this.next() * limit);
  }

  happens(probability) {
    return this.next() < probability;
  }

  maybe(probability, value) {
    return this.happens(probability) ? value : undefined;
  }

  pick(list) {
    return list[this.below(list.length)];
  }

  /** Prefers the front of the list, as names and words do. */
  common(list, skew = 2) {
    return list[Math.floor(this.next() ** skew * list.length)];
  }

  digits(count) {
    return Array.from({ length: count }, () => this.below(10)).join("");
  }

  word(syllables) {
    const body = Array.from({ length: syllables }, () => this.pick(ONSETS) + this.pick(VOWELS));
    return body.join("") + this.pick(CODAS);
  }

  words(count, fewest, most) {
    return Array.from({ length: count }, () => this.word(fewest + this.below(most - fewest + 1)));
  }

  /** With that probability: one character dropped, changed, added or swapped with the next. */
  mistyped(text, probability) {
    if (text.length < 3 || !this.happens(probability)) return text;
    const at = 1 + this.below(text.length - 2);
    const stray = /\d/.test(text[at]) ? this.digits(1) : String.fromCharCode(97 + this.below(26));
    const [here, after] = [text[at], text[at + 1]];
    const middle = this.pick([after, stray + after, stray + here + after, after + here]);
    return text.slice(0, at) + middle + text.slice(at + 2);
  }

  /** Takes `count` records from the entities that `entity` makes, and yields them shuffled and numbered. */
  *scatter(count, entity) {
    const records = [];
    for (let truth = 0; records.length < count; truth++) {
      // As text, five million records fit in the default heap.
      for (const record of entity()) records.push(JSON.stringify({ ...record, truth: `t${truth}` }));
    }
    for (let left = count; left > 0; left--) {
      const at = this.below(left);
      yield { id: String(count - left + 1), ...JSON.parse(records[at]) };
      records[at] = records[left - 1];
    }
  }
}
