import { SaxesParser } from "saxes";
import { LIMITS } from "../../model/limits.ts";
import { CaseError } from "../../model/validation/index.ts";
import { grouped, quote } from "../../model/wording.ts";
import { fileError } from "../file-error.ts";
import { damaged } from "./unpack.ts";

/** A cell takes up to three elements, and rows and empty cells that have a format take some more. */
const MOST_ELEMENTS = 4 * LIMITS.cells;
/** Of a part that holds no cells. Excel itself allows 65,490 cell formats, of a few elements each. */
export const MOST_INDEX_ELEMENTS = 500_000;
/** From one tag to the next, which bounds a text and a tag's attributes. Excel's longest text is 32,767. */
const LONGEST_RUN = 2 ** 20;

/** Elements go by their names without a prefix. */
export interface XmlVisitor {
  open?: (name: string, attributes: Record<string, string | undefined>) => void;
  /** `text` is what stands right before the closing tag. */
  close?: (name: string, text: string) => void;
}

/** A workbook's parts, read as streams of elements within one allowance. No tree is built, so none can grow. */
export class XmlParts {
  private readonly parts: Map<string, Buffer>;
  private elementsLeft = MOST_ELEMENTS;
  /** Several sheets may name one part, and each counts. */
  private bytesLeft: number = LIMITS.unpackedBytes;

  constructor(parts: Map<string, Buffer>) {
    this.parts = new Map([...parts].map(([name, bytes]) => [name.toLowerCase(), bytes]));
  }

  has(name: string): boolean {
    return this.parts.has(name.toLowerCase());
  }

  /** A part's text, counted against the limits. Counting takes a small share of the time that parsing would. */
  measure(name: string, mostElements = MOST_ELEMENTS): string {
    const bytes = this.parts.get(name.toLowerCase());
    if (!bytes) throw damaged(`the part ${name} is missing`);
    if ((this.bytesLeft -= bytes.length) < 0) throw damaged(`the part ${name} is used more than once`);
    const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
    const xml = encoding ? new TextDecoder(encoding).decode(bytes) : bytes.toString();
    let elements = 0;
    for (let at = 0, next = 0; next >= 0; at = next + 1) {
      next = xml.indexOf("<", at);
      if ((next < 0 ? xml.length : next) - at > LONGEST_RUN)
        throw fileError(
          "LIMIT_EXCEEDED",
          `The part ${quote(name)} has a tag or a text of over ${grouped(LONGEST_RUN)} characters.`,
        );
      if (next < 0 || xml[next + 1] === "/") continue;
      if (--this.elementsLeft < 0) throw tooManyElements("The workbook", MOST_ELEMENTS);
      if (++elements > mostElements) throw tooManyElements(`The part ${quote(name)}`, mostElements);
    }
    return xml;
  }
}

function tooManyElements(holder: string, limit: number): CaseError {
  const remedy = "Copy the values into a new workbook.";
  return fileError("LIMIT_EXCEEDED", `${holder} holds more than ${grouped(limit)} XML elements. ${remedy}`);
}

export function visitXml(xml: string, { open, close }: XmlVisitor): void {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const localName = (name: string): string => name.slice(name.indexOf(":") + 1);
  let [depth, text] = [0, ""];
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > LIMITS.nesting)
      throw fileError("LIMIT_EXCEEDED", `The workbook's XML is nested deeper than ${LIMITS.nesting} levels.`);
    text = "";
    open?.(localName(name), attributes);
  });
  parser.on("text", (more) => (text += more));
  parser.on("cdata", (more) => (text += more));
  parser.on("closetag", ({ name }) => {
    depth--;
    close?.(localName(name), text);
    text = "";
  });
  try {
    parser.write(xml).close();
  } catch (error) {
    throw error instanceof CaseError ? error : damaged(error);
  }
}
