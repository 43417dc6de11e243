import { zip } from "./files.js";

/** An .xlsx file of `{ name: rows }`, where each row is the XML of its cells. */
export function workbook(sheets, properties = "") {
  const names = Object.keys(sheets);
  const link = (id, type, target) => `<Relationship Id="${id}" Type="http://x/${type}" Target="${target}"/>`;
  return zip({
    "xl/workbook.xml": `<workbook>${properties}<sheets>${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((name) => link(name, "worksheet", `/xl/${name}.xml`)).join("")}${link("s", "sharedStrings", "strings.xml")}${link("t", "styles", "styles.xml")}</Relationships>`,
    "xl/strings.xml":
      "<sst><si><r><t>Zo</t></r><r><t>ë</t></r><rPh><t>zoi</t></rPh></si><si><t>R&amp;D_x000D_\nlab</t></si></sst>",
    "xl/styles.xml":
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" formatCode="0.0 &quot;days&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="165"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name) => [
        `xl/${name}.xml`,
        `<x:worksheet><x:sheetData>${sheets[name].map((row) => `<x:row>${row}</x:row>`).join("")}</x:sheetData></x:worksheet>`,
      ]),
    ),
  });
}

export const texts = (...cells) => cells.map((cell) => `<c t="inlineStr"><is><t>${cell}</t></is></c>`).join("");
