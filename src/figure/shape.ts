export type Attributes = Record<string, string | number | undefined>;
export type Content = Shape | string | false | undefined | Content[];

/** An SVG or HTML element as plain data. The page draws it, and an export writes it out. */
export interface Shape {
  tag: string;
  attributes: Attributes;
  children: (Shape | string)[];
}

const flatten = (content: Content): (Shape | string)[] =>
  Array.isArray(content) ? content.flatMap(flatten) : content ? [content] : [];

export function shape(tag: string, attributes: Attributes = {}, ...children: Content[]): Shape {
  return { tag, attributes, children: flatten(children) };
}

/** XML has no way to write most control characters, or half of a surrogate pair. */
const UNWRITABLE = /(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
const escaped = (text: string): string =>
  text.replace(UNWRITABLE, '\uFFFD').replace(/[&<>"]/g, (sign) => ENTITIES[sign]);

/** All text is escaped, so that a user's note stays text. */
export function markup(node: Shape | string): string {
  if (typeof node === 'string') return escaped(node);
  const attributes = Object.entries(node.attributes).map(([name, value]) => {
    if (value === undefined) return '';
    return ` ${name}="${typeof value === 'number' ? Number(value.toFixed(2)) : escaped(value)}"`;
  });
  return `<${node.tag}${attributes.join('')}>${node.children.map(markup).join('')}</${node.tag}>`;
}
