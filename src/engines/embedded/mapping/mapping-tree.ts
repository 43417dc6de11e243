import type { KeyPath } from "../../../base/errors.js";
import { type JsonObject, setOwn } from "../../../base/json.js";
import type { Field, FieldBehaviour } from "./field.js";
import type { Column } from "./mapped-field.js";

export type Dynamic = "true" | "false" | "strict";

interface Place {
  readonly name: string;
  /** The closest nested object, which may be this node itself, or "". */
  readonly nestedPath: string;
  /** Its own options, without `properties`. */
  readonly definition: JsonObject;
}

export interface ObjectNode extends Place {
  readonly kind: "object";
  readonly nested: boolean;
  readonly enabled: boolean;
  readonly dynamic: Dynamic;
  readonly children: Map<string, MappingNode>;
}

export interface LeafNode extends Place {
  readonly kind: "leaf";
  /** The field, then its multi-fields. */
  readonly fields: readonly Field[];
  /** One field for each column that the values go to. */
  readonly writers: readonly Field[];
  readonly copyTo: readonly string[];
  readonly path: KeyPath;
}

export interface AliasNode extends Place {
  readonly kind: "alias";
  readonly target: string;
  readonly path: KeyPath;
}

export type MappingNode = ObjectNode | LeafNode | AliasNode;

export interface FieldPlan {
  readonly name: string;
  readonly type: string;
  readonly behaviour: FieldBehaviour;
}

export function nameBelow(parent: ObjectNode, key: string): string {
  return parent.name === "" ? key : `${parent.name}.${key}`;
}

/** The objects, fields and columns of a mapping. What was added since the last `commit` can be taken back. */
export class MappingTree {
  readonly columns: Column[] = [];
  readonly fields = new Map<string, Field>();
  readonly nodes = new Map<string, MappingNode>();
  private readonly uncommitted = new Map<MappingNode, { parent: ObjectNode; key: string }>();
  private committedColumns = 0;

  constructor(readonly root: ObjectNode) {}

  /** What counts towards the limit on fields. */
  get size(): number {
    return new Set([...this.nodes.keys(), ...this.fields.keys()]).size;
  }

  get hasUncommitted(): boolean {
    return this.uncommitted.size > 0;
  }

  isUncommitted(node: MappingNode): boolean {
    return this.uncommitted.has(node);
  }

  add<Node extends MappingNode>(parent: ObjectNode, key: string, node: Node): Node {
    parent.children.set(key, node);
    this.nodes.set(node.name, node);
    this.uncommitted.set(node, { parent, key });
    return node;
  }

  /** Gives each field a column. Those that take a document's text as it is share one. */
  addFields(plans: readonly FieldPlan[], nestedPath: string): Field[] {
    let shared: Column | undefined;
    return plans.map(({ name, type, behaviour }) => {
      const shares = behaviour.values === undefined && behaviour.nullValue === undefined;
      const column = (shares ? shared : undefined) ?? { name, ordinal: this.columns.length, nestedPath };
      if (column !== shared) this.columns.push(column);
      if (shares) shared = column;
      const field = fieldOf(name, type, column, behaviour);
      this.fields.set(name, field);
      return field;
    });
  }

  commit(): void {
    this.uncommitted.clear();
    this.committedColumns = this.columns.length;
  }

  rollBack(): void {
    for (const [node, { parent, key }] of this.uncommitted) {
      parent.children.delete(key);
      this.nodes.delete(node.name);
      if (node.kind === "leaf") for (const { name } of node.fields) this.fields.delete(name);
    }
    this.uncommitted.clear();
    this.columns.length = this.committedColumns;
  }
}

export function definitionOf(node: MappingNode): JsonObject {
  if (node.kind !== "object" || node.children.size === 0) return node.definition;
  const properties: JsonObject = {};
  for (const [key, child] of node.children) setOwn(properties, key, definitionOf(child));
  return { ...node.definition, properties };
}

/** Spelled out, so that all fields have one shape and the code that reads them for every record stays monomorphic. */
function fieldOf(name: string, type: string, column: Column, behaviour: FieldBehaviour): Field {
  const { positionGap, dateFormat, index, nullValue, values, ignoresMalformed, searchable, text, normalizer } =
    behaviour;
  return {
    name,
    type,
    column,
    positionGap,
    dateFormat,
    index,
    nullValue,
    values,
    ignoresMalformed,
    searchable,
    text,
    normalizer,
  };
}
