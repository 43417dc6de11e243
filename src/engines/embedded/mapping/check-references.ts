import type { FieldContext } from "./field-context.js";
import { splitFieldName } from "./field-names.js";
import { invalid, noting } from "./mapping-reader.js";
import type { AliasNode, LeafNode, MappingTree } from "./mapping-tree.js";

/** Checks what aliases and `copy_to` point at, which can only be done once every field is known. */
export function checkReferences(tree: MappingTree, context: FieldContext): void {
  for (const node of tree.nodes.values()) {
    if (node.kind === "alias") noting(context, () => checkAlias(node, tree));
    if (node.kind === "leaf") for (const target of node.copyTo) noting(context, () => checkCopy(node, target, tree));
  }
}

function checkAlias({ name, target, nestedPath, path }: AliasNode, tree: MappingTree): void {
  if (tree.fields.get(target)?.column.nestedPath === nestedPath) return;
  throw invalid(`alias "${name}" must point at a mapped field on its own nesting level`, [...path, "path"]);
}

function checkCopy({ name, nestedPath, path }: LeafNode, target: string, tree: MappingTree): void {
  const refuse = (reason: string): Error =>
    invalid(`field "${name}" cannot be copied to "${target}", ${reason}`, [...path, "copy_to"]);
  const parts = splitFieldName(target);
  if (!parts) throw refuse("which is no field name");
  const node = tree.nodes.get(target);
  if (node ? node.kind !== "leaf" : tree.fields.has(target))
    throw refuse("which is an object, an alias or a multi-field");
  const above = parts.map((_, count) => tree.nodes.get(parts.slice(0, count).join(".")));
  const level = above.findLast((object) => object !== undefined)?.nestedPath ?? "";
  if (level !== "" && !`${nestedPath}.`.startsWith(`${level}.`)) throw refuse("which lies in another nested object");
}
