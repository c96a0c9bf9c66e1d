export function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}

type Attributes = Readonly<Record<string, string | undefined>>;

function opening(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) => (value ? ` ${key}="${escaped(value)}"` : []));
  return `<${name}${pairs.join('')}>`;
}

/** An element with a text, or nothing for an empty one. */
export function leaf(name: string, text: string | number | undefined, attributes: Attributes = {}): string {
  return text === undefined || text === '' ? '' : `${opening(name, attributes)}${escaped(String(text))}</${name}>\n`;
}

/** An element of other elements, or nothing without any. */
export function branch(name: string, children: readonly string[], attributes: Attributes = {}): string {
  const inside = children.join('');
  return inside && `${opening(name, attributes)}\n${inside}</${name}>\n`;
}

/** The text, still escaped, of the first element of this name. */
export function textIn(xml: string, name: string): string {
  return new RegExp(`<${name}(?: [^>]*)?>([^<]*)</${name}>`).exec(xml)?.[1] ?? '';
}
