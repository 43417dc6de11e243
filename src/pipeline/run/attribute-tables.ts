import { TextTable } from "../../base/tables/text-table.js";
import type { BuildOptions } from "../../engines/embedded/store/index-builder.js";
import type { EntityModel } from "../../model/entity-model.js";

/** The tables that number pooled values. A column numbers its values in the same one, so none is ever looked up. */
export class AttributeTables {
  /** One for each attribute of the model. Attributes that read one column may come to share a table while it is empty. */
  readonly tables: TextTable[];

  constructor(private readonly model: EntityModel) {
    this.tables = Array.from(model.attributes, () => new TextTable());
  }

  forColumnsOf(index: string): BuildOptions["tableFor"] {
    const { model, tables } = this;
    const attributes = [...model.attributes.keys()];
    return (column, mapping) => {
      const fields = model.indices.get(index)?.fields.filter(({ name }) => mapping.field(name)?.column === column);
      const [first, ...others] = (fields ?? []).map(({ attribute }) => attributes.indexOf(attribute));
      for (const other of others) if (tables[other]?.size === 0 && tables[first]) tables[other] = tables[first];
      return tables[first];
    };
  }
}
