import XMLBuilder from 'fast-xml-builder';
import { XMLParser } from 'fast-xml-parser';
import { type Element, TEXT } from './elements.ts';

const OPTIONS = { preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: '' };

const builder = new XMLBuilder({ ...OPTIONS, format: true, indentBy: '' });

export function xmlOf(elements: readonly Element[]): string {
  return `${builder.build(elements).trim()}\n`;
}

/** The same for one element with very many children, each of which is made only when its text is read. */
export function* longXmlOf(name: string, children: Iterable<readonly Element[]>): Iterable<string> {
  let isEmpty = true;
  for (const child of children) {
    yield (isEmpty ? `<${name}>\n` : '') + xmlOf(child);
    isEmpty = false;
  }
  yield isEmpty ? xmlOf([{ [name]: [] }]) : `</${name}>\n`;
}

/** A text keeps its blanks, as a file's name may start or end with one. */
export function parseXml(xml: string): Element[] {
  return withoutIndentation(new XMLParser({ ...OPTIONS, trimValues: false, parseTagValue: false }).parse(xml));
}

function withoutIndentation(elements: readonly Element[]): Element[] {
  const tags = elements.filter((one) => !(TEXT in one));
  if (tags.length === 0) return [...elements];
  return tags.map((one) =>
    Object.fromEntries(
      Object.entries(one).map(([key, value]) => [key, Array.isArray(value) ? withoutIndentation(value) : value]),
    ),
  );
}
