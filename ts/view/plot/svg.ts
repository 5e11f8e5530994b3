export const SVG = 'http://www.w3.org/2000/svg';

export type Attributes = Readonly<Record<string, string | number>>;

export function setAttributes(node: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
}

export function element(document: Document, tag: string, attributes: Attributes, label = ''): SVGElement {
  const node = document.createElementNS(SVG, tag);
  setAttributes(node, attributes);
  node.textContent = label;
  return node;
}

/** Writes XML, where the DOM's own serialiser writes HTML: that leaves `<` in attributes and uses `&nbsp;`. */
export function toXml(node: Node): string {
  if (node.nodeType !== node.ELEMENT_NODE) return escapeXml(node.textContent ?? '');
  const { localName, attributes, childNodes } = node as Element;
  const settings = Array.from(attributes, ({ name, value }) => `${name}="${escapeXml(value)}"`);
  const opening = [localName, ...settings].join(' ');
  return childNodes.length ? `<${opening}>${Array.from(childNodes, toXml).join('')}</${localName}>` : `<${opening}/>`;
}

/** Text as it must stand in SVG or HTML, between tags or in double quotes. */
export function escapeXml(value: string): string {
  const escaped = value.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
  // eslint-disable-next-line no-control-regex -- XML cannot hold these characters at all
  return escaped.replace(/[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g, '�');
}
