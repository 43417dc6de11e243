import { isIP } from "node:net";
import type { Json } from "../../../../base/json.js";
import { bytesTerm } from "./sortable-terms.js";
import { MalformedValue, pointType, textOf, type ValueType } from "./value-type.js";

const IPV4_PREFIX = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 255, 255];
const BLOCK = /^([^/]*)\/(\d{1,3})$/;

const addresses = pointType(termOf, termOf);

export const IP_TYPE: ValueType = {
  ...addresses,
  span(value) {
    const [, address, length] = BLOCK.exec(String(value)) ?? [];
    if (address === undefined) return addresses.span(value);
    const bytes = bytesOf(address);
    const isV4 = IPV4_PREFIX.every((byte, index) => bytes[index] === byte);
    const fixedBits = Number(length) + (isV4 ? 96 : 0);
    if (fixedBits > 128 || (isV4 && address.includes(":"))) throw new MalformedValue(`[${value}] is not a CIDR block`);
    const freeBits = (index: number): number => 255 >> Math.max(0, Math.min(8, fixedBits - index * 8));
    return [
      bytesTerm(bytes.map((byte, index) => byte & ~freeBits(index))),
      bytesTerm(bytes.map((byte, index) => byte | freeBits(index))),
    ];
  },
};

function termOf(value: Json): string {
  return bytesTerm(bytesOf(textOf(value)));
}

/** The 16 bytes of an address. IPv4 lies where IPv6 maps it. */
function bytesOf(text: string): number[] {
  const version = isIP(text);
  if (version === 0) throw new MalformedValue(`'${text}' is not an IP string literal.`);
  if (version === 4) return [...IPV4_PREFIX, ...groupBytes(text)];
  const [head, tail = []] = text
    .replace(/%.*/, "")
    .split("::")
    .map((half) => (half === "" ? [] : half.split(":").flatMap(groupBytes)));
  return [...head, ...new Array<number>(16 - head.length - tail.length).fill(0), ...tail];
}

function groupBytes(group: string): number[] {
  if (group.includes(".")) return group.split(".").map(Number);
  const word = Number.parseInt(group, 16);
  return [word >> 8, word & 255];
}
