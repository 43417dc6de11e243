import { simpleDateFormat } from "../base/dates/simple-date-format.js";
import type { Attribute, ModelIndex } from "../model/entity-model.js";
import { datePattern } from "./date-pattern.js";
import type { JobPlan } from "./job-plan.js";
import { numberText } from "./values.js";

const PLAIN_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/** Offers a job's terms to each attribute of a resolver, and keeps them where they fit its type. */
export class TermFitter {
  /** As in zentity, the first verdict on a term holds for every date format. */
  private readonly isDate = new Map<string, boolean>();

  constructor(
    private readonly plan: JobPlan,
    private readonly terms: readonly string[],
  ) {}

  valuesFor(index: ModelIndex): Map<string, string[]> {
    const { plan } = this;
    const offered = [...plan.model.attributes.values()].filter(({ name }) =>
      plan.resolvers.some(({ attributes }) => attributes.includes(name)),
    );
    return new Map(
      offered.map((attribute) => {
        const fitting = this.terms.flatMap((term) => this.fit(term, attribute, index) ?? []);
        return [attribute.name, fitting.filter((text) => !plan.isNoValue(attribute.name, text))];
      }),
    );
  }

  private fit(term: string, attribute: Attribute, index: ModelIndex): string | undefined {
    if (attribute.type === "number") return PLAIN_NUMBER.test(term) ? numberText(term) : undefined;
    if (attribute.type === "boolean") return term === "true" || term === "false" ? term : undefined;
    return attribute.type === "string" || this.fitsDate(term, attribute, index) ? term : undefined;
  }

  private fitsDate(term: string, { name }: Attribute, index: ModelIndex): boolean {
    const { model, settings } = this.plan;
    const field = index.fields.find(({ attribute }) => attribute === name);
    if (field !== undefined && !this.isDate.has(term)) {
      const pattern = datePattern(model, index, field, settings.params?.get(name));
      this.isDate.set(term, simpleDateFormat(pattern).parsesBeginning(term));
    }
    return this.isDate.get(term) === true;
  }
}
