import { posix } from "node:path";
import type { Archive } from "./archive.js";

export interface Sheet {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

/** What all sheets of a workbook share. */
export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** The number format of each cell style. */
  readonly formats: readonly string[];
  readonly countsFrom1904: boolean;
}

export const WORKBOOK_PART = "xl/workbook.xml";

export async function readWorkbookParts(archive: Archive): Promise<Workbook> {
  const parts = new Map<string | undefined, string>();
  await archive.parse("xl/_rels/workbook.xml.rels", {
    open: (_name, { Id, Type = "", Target = "" }) => {
      const part = posix.resolve("/xl", Target).slice(1);
      parts.set(Id, part).set(posix.basename(Type), part);
    },
  });
  const sheets: Sheet[] = [];
  let countsFrom1904 = false;
  await archive.parse(WORKBOOK_PART, {
    open: (element, attributes) => {
      const { name = "", state = "visible", date1904 } = attributes;
      if (element === "workbookPr") countsFrom1904 ||= date1904 === "1" || date1904 === "true";
      if (element !== "sheet") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      sheets.push({ name, part: parts.get(id) ?? "", isHidden: state !== "visible" });
    },
  });
  const [strings, styles] = [parts.get("sharedStrings"), parts.get("styles")];
  return {
    sheets,
    countsFrom1904,
    strings: strings === undefined ? [] : await readStrings(archive, strings),
    formats: styles === undefined ? [] : await readFormats(archive, styles),
  };
}

/** Gathers a cell's text from its runs, without the pronunciation that Japanese workbooks keep beside it. */
export class CellText {
  private text = "";
  private inText = false;
  private inPronunciation = false;

  open(name: string): void {
    if (name === "rPh") this.inPronunciation = true;
    this.inText = !this.inPronunciation && (name === "t" || name === "v");
  }

  add(text: string): void {
    if (this.inText) this.text += text;
  }

  close(name: string): void {
    if (name === "rPh") this.inPronunciation = false;
    this.inText = false;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return text
      .replace(/_x([\da-f]{4})_/gi, (_escape, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)))
      .replace(/\r\n?/g, "\n")
      .trim();
  }
}

async function readStrings(archive: Archive, part: string): Promise<string[]> {
  const strings: string[] = [];
  const cell = new CellText();
  await archive.parse(part, {
    open: (name) => cell.open(name),
    text: (text) => cell.add(text),
    close: (name) => (name === "si" ? strings.push(cell.take()) : cell.close(name)),
  });
  return strings;
}

async function readFormats(archive: Archive, part: string): Promise<string[]> {
  const custom = new Map<number, string>();
  const formats: string[] = [];
  let inCellStyles = false;
  await archive.parse(part, {
    open: (name, { numFmtId, formatCode = "" }) => {
      const id = Number(numFmtId);
      if (name === "numFmt") custom.set(id, formatCode);
      if (name === "cellXfs") inCellStyles = true;
      if (name === "xf" && inCellStyles) formats.push(custom.get(id) ?? builtInFormat(id));
    },
    close: (name) => {
      if (name === "cellXfs") inCellStyles = false;
    },
  });
  return formats;
}

/** Built-in formats are numbered and vary with the locale. Only their kind matters here. */
function builtInFormat(id: number): string {
  if ((id >= 18 && id <= 21) || [32, 33, 45, 47].includes(id)) return "h:mm:ss";
  const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return isDate ? "yyyy-mm-dd" : "";
}
