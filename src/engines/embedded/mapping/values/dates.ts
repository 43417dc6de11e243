import { dateFormat } from "../../../../base/dates/date-format.js";
import { parseDateMath } from "../../../../base/dates/date-math.js";
import { integerTerm } from "./sortable-terms.js";
import { type Bound, type Limit, MalformedValue, textOf, type ValueType } from "./value-type.js";

export function dateType(spec: string): ValueType {
  const { parse } = dateFormat(spec);
  const bound = ({ value, side, inclusive, format = spec, zone }: Limit): Bound => {
    const roundUp = inclusive === (side === "upper");
    const instant = parseDateMath(String(value), dateFormat(format), { roundUp, zone });
    return { term: termOf(instant, String(value), format), inclusive };
  };
  return {
    term(value) {
      const text = textOf(value);
      return termOf(parse(text), text, spec);
    },
    span: (value) => [
      bound({ value, side: "lower", inclusive: true }).term,
      bound({ value, side: "upper", inclusive: true }).term,
    ],
    bound,
  };
}

function termOf(instant: number | undefined, text: string, format: string): string {
  if (instant === undefined) throw new MalformedValue(`failed to parse date field [${text}] with format [${format}]`);
  return integerTerm(instant);
}
