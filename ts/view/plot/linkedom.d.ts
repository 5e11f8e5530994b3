/** linkedom's self-contained build, which needs nothing from Node and comes without types. */
declare module 'linkedom/worker' {
  export function parseHTML(html: string): { document: Document };
}
