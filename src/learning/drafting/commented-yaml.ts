import { Document, isCollection, isMap, isScalar, type Node } from "yaml";

/** A YAML file for people to read and edit. */
export class CommentedYaml {
  private readonly document: Document;

  constructor(content: object, heading: readonly string[]) {
    this.document = new Document(content, { aliasDuplicateObjects: false });
    this.document.commentBefore = commentOf(heading);
  }

  /** Puts lines above a key. */
  comment(path: readonly string[], ...lines: string[]): void {
    const parent = path.length > 1 ? this.document.getIn(path.slice(0, -1)) : this.document.contents;
    const pair = isMap(parent) ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1)) : undefined;
    const key = pair?.key as Node;
    key.commentBefore = commentOf(lines);
    key.spaceBefore = path.length === 1 && isMap(parent) && parent.items[0] !== pair;
  }

  /** Writes a map or a list on one line. */
  inline(path: readonly string[]): void {
    const node = this.document.getIn(path);
    if (isCollection(node)) node.flow = true;
  }

  toString(): string {
    return this.document.toString({ lineWidth: 0 });
  }
}

function commentOf(lines: readonly string[]): string {
  return lines.map((line) => ` ${line.replace(/\p{C}|[\u2028\u2029]/gu, " ")}`).join("\n");
}
