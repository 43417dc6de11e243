import { RecordError } from "../../../base/errors.js";
import type { IndexDefinition } from "../../../base/index-definition.js";
import { type JsonObject, stringifyJson } from "../../../base/json.js";
import { requireRoom } from "../../../base/memory.js";
import { IntList } from "../../../base/tables/int-list.js";
import { RowListsBuilder } from "../../../base/tables/row-lists.js";
import { type Lane, TextQueue } from "../../../base/tables/text-queue.js";
import { TextTable } from "../../../base/tables/text-table.js";
import { IndexMapping } from "../mapping/index-mapping.js";
import type { Column, ParsedDocument } from "../mapping/mapped-field.js";
import type { ColumnData, IndexData, NestedData } from "./index-data.js";
import { SourceStore } from "./source-store.js";
import { StoredIndex } from "./stored-index.js";

const DOCUMENTS_PER_CHECK = 4096;
/** Postings and what else a search needs take at least this share of the loaded size. */
const ROOM_FOR_POSTINGS = 0.4;

export interface BuildOptions {
  /** Keep each document's JSON, which `search` returns and a scanner does not need. The default is true. */
  readonly keepSources?: boolean;
  /** Which columns will be searched. The default is all. */
  readonly keepsColumn?: (column: Column, mapping: IndexMapping) => boolean;
  /** Lets a caller that numbers the same values share its table, which spares a scanner from looking them up. */
  readonly tableFor?: (column: Column, mapping: IndexMapping) => TextTable | undefined;
  /** Where values wait for their numbers. A caller that gives it settles it whenever it is full. */
  readonly queue?: TextQueue;
}

interface GrowingColumn {
  readonly table: TextTable;
  readonly values: RowListsBuilder;
  readonly add: Lane;
}

interface GrowingNested {
  readonly documents: IntList;
  readonly parentPath: string;
  readonly parents: IntList;
}

/** Loads documents into columns of numbered values. Analysis waits until each distinct value is known. */
export class IndexBuilder {
  readonly ids = new TextTable();
  /** By ordinal; null for a column that is left out. */
  private readonly columns: (GrowingColumn | null)[] = [];
  private readonly nested = new Map<string, GrowingNested>();
  private readonly sources: SourceStore | undefined;
  private readonly queue: TextQueue;

  private constructor(
    readonly name: string,
    readonly mapping: IndexMapping,
    private readonly options: BuildOptions,
  ) {
    this.sources = options.keepSources === false ? undefined : new SourceStore();
    this.queue = options.queue ?? new TextQueue();
  }

  static async open(name: string, definition: IndexDefinition, options: BuildOptions = {}): Promise<IndexBuilder> {
    return new IndexBuilder(name, await IndexMapping.compile(definition), options);
  }

  /** Throws a `RecordError`, and adds nothing, where a cluster would reject the document or its ID is taken. */
  add(id: string, document: JsonObject, json?: string): void {
    if (this.ids.find(id) >= 0) throw new RecordError("repeated-id", `an earlier record has the ID "${id}"`);
    const parsed = this.mapping.parse(document);
    const number = this.ids.intern(id);
    if ((number + 1) % DOCUMENTS_PER_CHECK === 0) requireRoom(ROOM_FOR_POSTINGS);
    this.addRow(parsed, "", number, number);
    this.sources?.add(json ?? stringifyJson(document));
    if (this.options.queue === undefined && this.queue.isFull) this.queue.settle();
  }

  finish(): StoredIndex {
    this.queue.settle();
    return this.checkpoint()();
  }

  /**
   * Marks the documents so far. Once the queue has settled their values, the result gives them as an index, which later
   * documents leave readable.
   */
  checkpoint(): () => StoredIndex {
    const ids = this.ids.data;
    const nested = new Map<string, NestedData>();
    for (const [path, { documents, parentPath, parents }] of this.nested) {
      nested.set(path, { documents: documents.view(), parentPath, parents: parents.view() });
    }
    return () => this.stored(ids, nested);
  }

  private stored(ids: IndexData["ids"], nested: IndexData["nested"]): StoredIndex {
    const tables: TextTable[] = [];
    const columns = new Map<string, ColumnData>();
    for (const column of this.mapping.columns) {
      const growing = this.growing(column);
      if (growing === null) continue;
      if (!tables.includes(growing.table)) tables.push(growing.table);
      columns.set(column.name, { table: tables.indexOf(growing.table), values: growing.values.finish() });
    }
    const data: IndexData = {
      name: this.name,
      definition: stringifyJson(this.mapping.toDefinition()),
      ids,
      tables: tables.map((table) => table.data),
      columns,
      nested,
    };
    return new StoredIndex(data, this.mapping, tables, this.sources);
  }

  private addRow({ columns, values, children }: ParsedDocument, path: string, row: number, document: number): void {
    for (let at = 0; at < columns.length; at++) this.growing(columns[at])?.add(values[at], row);
    for (const child of children) {
      let nested = this.nested.get(child.path);
      if (nested === undefined) {
        nested = { documents: new IntList(), parentPath: path, parents: new IntList() };
        this.nested.set(child.path, nested);
      }
      nested.documents.push(document);
      nested.parents.push(row);
      this.addRow(child.document, child.path, nested.parents.length - 1, document);
    }
  }

  private growing(column: Column): GrowingColumn | null {
    const known = this.columns[column.ordinal];
    if (known !== undefined) return known;
    const growing = (this.options.keepsColumn?.(column, this.mapping) ?? true) ? this.newColumn(column) : null;
    this.columns[column.ordinal] = growing;
    return growing;
  }

  private newColumn(column: Column): GrowingColumn {
    const table = this.options.tableFor?.(column, this.mapping) ?? new TextTable();
    const values = new RowListsBuilder();
    return { table, values, add: this.queue.laneTo(table, (row, value) => values.add(row, value)) };
  }
}
