import type { Token, TokenStream } from "../../token.js";

/** How far each token stands from the one before it. Most filters that move tokens are defined in these terms. */
export function incrementsOf({ tokens }: TokenStream): number[] {
  return tokens.map((token, index) => token.position - (index === 0 ? -1 : tokens[index - 1].position));
}

export function trailingHolesOf({ tokens, positions }: TokenStream): number {
  return positions - 1 - (tokens.at(-1)?.position ?? -1);
}

/** Builds the stream that replaces `input`, and ends it with as many holes as `input` had. */
export class StreamWriter {
  private readonly tokens: Token[] = [];
  private readonly trailingHoles: number;
  private position = -1;

  constructor(input: TokenStream) {
    this.trailingHoles = trailingHolesOf(input);
  }

  add(token: Token, increment: number): void {
    this.position += increment;
    token.position = this.position;
    this.tokens.push(token);
  }

  finish(trailingHoles: number = this.trailingHoles): TokenStream {
    return { tokens: this.tokens, positions: this.position + 1 + trailingHoles };
  }
}
