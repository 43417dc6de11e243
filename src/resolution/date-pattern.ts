import { ConfigError } from "../base/errors.js";
import type { Attribute, EntityModel, IndexField, ModelIndex, Params } from "../model/entity-model.js";

/** The pattern in which a field's dates are pooled: the request's, the attribute's, or else a matcher's. */
export function datePattern(model: EntityModel, index: ModelIndex, field: IndexField, requested?: Params): string {
  const attribute = model.attributes.get(field.attribute) as Attribute;
  // A field without a matcher follows the attribute's other fields.
  const fields = field.matcher ? [field] : index.fields.filter((other) => other.attribute === field.attribute);
  const fromMatchers = fields.map(({ matcher }) => model.matchers.get(matcher ?? "")?.params);
  for (const params of [requested, attribute.params, ...fromMatchers]) {
    const pattern = params?.get("format");
    if (pattern?.trim() && pattern !== "null") return pattern;
  }
  throw new ConfigError([
    {
      code: "missing-date-format",
      message: `'attributes.${attribute.name}' is a date, and has no format for the field "${field.name}"`,
      path: ["attributes", attribute.name],
      fix: 'add "params": { "format": "yyyy-MM-dd" } to the attribute, or to the matcher of each of its fields.',
    },
  ]);
}
