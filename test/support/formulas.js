export const any = (...of) => ({ kind: "any", of });
export const all = (...of) => ({ kind: "all", of });
export const not = (of) => ({ kind: "not", of });
export const pooled = (attribute, ...matchers) => ({ kind: "pooled", attribute, matchers });
export const match = (matcher, value) => ({ kind: "match", matcher, value });

/** A matcher that puts the value into a query of this type, such as `term`. */
export function matcher(type, field) {
  return { field, clause: (value) => ({ [type]: { [field]: value } }) };
}

/** `pool` is a plain object of values by attribute. */
export function searchOf(index, formula, { pool = {}, ...rest } = {}) {
  return { index, formula, pool: new Map(Object.entries(pool)), seen: [], ...rest };
}
