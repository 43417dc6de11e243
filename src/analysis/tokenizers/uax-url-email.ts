import { CodePointTable } from "../code-point-table.js";
import type { TokenizerFactory } from "../component.js";
import { among, complement, union } from "../java/character-sets.js";
import { sequence } from "../scanner/grammar.js";
import { Scanner } from "../scanner/scanner.js";
import { HOST_CONTINUATIONS } from "../tables/host-continuations.js";
import { EMAIL_ADDRESS, KNOWN_HOST, URL_ADDRESS } from "./address-grammar.js";
import { readMaxTokenLength } from "./character-runs.js";
import { type TokenFinder, windowedTokenizer } from "./windowed-tokenizer.js";
import { type TokenRule, WORD_BREAK_RULES } from "./word-break-rules.js";

const continuations = new CodePointTable(HOST_CONTINUATIONS);
const continuesHost = union(among("-_a-zA-Z0-9"), (codePoint) => continuations.get(codePoint) === 1);

/** The last character of these two is only looked at. */
const endedHost: TokenRule = { type: "<URL>", grammar: sequence(KNOWN_HOST, complement(continuesHost)) };
const continuedHost: TokenRule = { type: "<URL>", grammar: sequence(KNOWN_HOST, continuesHost) };
const finalHost: TokenRule = { type: "<URL>", grammar: KNOWN_HOST };
const mailto: TokenRule = { type: "<ALPHANUM>", grammar: sequence("mailto:", EMAIL_ADDRESS) };

const RULES: readonly TokenRule[] = [
  { type: "<URL>", grammar: URL_ADDRESS },
  endedHost,
  continuedHost,
  finalHost,
  mailto,
  { type: "<EMAIL>", grammar: EMAIL_ADDRESS },
  ...WORD_BREAK_RULES,
];
/** What is tried where a host turned out to be only the beginning of something longer, as `x.com` is of `x.comic`. */
const FALLBACK_RULES = RULES.filter((rule) => rule !== continuedHost && rule !== finalHost);

class AddressFinder implements TokenFinder {
  private readonly scanner = new Scanner(RULES.map(({ grammar }) => grammar));
  private readonly fallback = new Scanner(FALLBACK_RULES.map(({ grammar }) => grammar));
  private rule = finalHost;

  find(text: string, start: number, limit: number): number {
    let end = this.scanner.match(text, start, limit);
    this.rule = RULES[this.scanner.rule];
    if (this.rule === continuedHost) {
      end = this.fallback.match(text, start, limit);
      this.rule = FALLBACK_RULES[this.fallback.rule];
    }
    if (this.rule === mailto) return start + "mailto".length;
    if (this.rule !== endedHost) return end;
    return (text.codePointAt(end - 2) as number) > 0xffff ? end - 2 : end - 1;
  }

  type(): string {
    return this.rule.type;
  }
}

const addresses = new AddressFinder();

export const uaxUrlEmail: TokenizerFactory = (options) => windowedTokenizer(addresses, readMaxTokenLength(options));
