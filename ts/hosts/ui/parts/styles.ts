/** Each `--physiolens-*` variable is read once here, with its default. */
const CSS = `
:host {
  --accent: var(--physiolens-accent, #0b5cad);
  --on-accent: var(--physiolens-on-accent, #fff);
  --text: var(--physiolens-text, #1f2933);
  --muted: var(--physiolens-muted, #566270);
  --surface: var(--physiolens-surface, #fff);
  --border: var(--physiolens-border, #d5dbe3);
  --warning: var(--physiolens-warning, #b26a00);
  --error: var(--physiolens-error, #b3261e);
  --radius: var(--physiolens-radius, 8px);
  display: block; container-type: inline-size; color: var(--text);
  font: var(--physiolens-font, 15px/1.45 system-ui, sans-serif);
}
:host([hidden]), :host(:not([active])) .closer, [hidden] { display: none !important; }
* { box-sizing: border-box; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
.stack, .card, fieldset { display: flex; flex-direction: column; gap: 12px; min-width: 0; }
.stack:empty, .hint:empty { display: none; }
fieldset { border: 0; margin: 0; padding: 0; }
.columns { display: grid; gap: 12px; grid-template-columns: minmax(0, 1fr); align-items: start; }
.columns > .stack { display: contents; }
.last { order: 1; }
@container (min-width: 860px) {
  .columns > .stack { display: flex; }
  .columns { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .columns.wide { grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); }
}
.card { background: var(--surface); border: 1px solid var(--border); border-radius: var(--radius); padding: 16px; }
h2 { margin: 0; font-size: 1em; font-weight: 600; }
p { margin: 0; }
p, li, h2, dd { overflow-wrap: anywhere; }
.hint { color: var(--muted); font-size: 0.9em; }
.name { font-weight: 600; flex: 1 1 12em; align-self: center; }
.row { display: flex; flex-wrap: wrap; gap: 8px; align-items: end; }
button, select, input[type=number] {
  font: inherit; color: inherit; background: var(--surface); min-height: 36px; padding: 4px 12px;
  border: 1px solid var(--border); border-radius: calc(var(--radius) * 0.75); max-width: 100%;
}
button { cursor: pointer; }
button:hover:enabled { border-color: var(--accent); }
button.primary, button[aria-pressed=true] { background: var(--accent); border-color: var(--accent); color: var(--on-accent); }
button:disabled, input:disabled, select:disabled { opacity: 0.5; cursor: default; }
input, progress { accent-color: var(--accent); }
input[type=number] { width: 100%; padding: 4px 8px; }
.field { display: flex; flex-direction: column; gap: 2px; max-width: 100%; }
.field:has(input) { flex: 1 1 4em; max-width: 8em; }
.field.limit { max-width: 15em; }
.field > span, dt, th { color: var(--muted); font-size: 0.85em; font-weight: 400; }
.check { display: flex; gap: 6px; align-items: center; min-height: 36px; margin-right: 8px; }
@media (pointer: coarse) { button, select, input[type=number], .check { min-height: 44px; } }
.stage { position: relative; margin: 0 auto; width: min(100%, 56vh * var(--ratio, 1.333)); aspect-ratio: var(--ratio, 1.333); background: #111; }
.stage > * { position: absolute; inset: 0; width: 100%; height: 100%; }
.transport { align-items: center; }
.transport button { min-width: 5em; }
.transport input { flex: 1 1 8em; min-height: 36px; margin: 0; }
.transport span, dd, td { font-variant-numeric: tabular-nums; }
.picker { cursor: crosshair; touch-action: none; user-select: none; }
.picker div { position: absolute; cursor: move; border: 2px solid #fff; box-shadow: 0 0 0 1.5px #000, inset 0 0 0 1px #000; }
.chart { display: block; width: 100%; font-size: 12px; user-select: none; touch-action: pan-y; overflow: visible; }
.chart text { fill: var(--muted); }
.chart .rule { stroke: var(--border); fill: none; }
.chart .line { fill: none; stroke-width: 1.5; stroke-linejoin: round; }
.chart .span { fill: var(--accent); opacity: 0.12; }
.chart .cursor { stroke: var(--accent); stroke-width: 2; fill: var(--surface); cursor: ew-resize; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 14px; color: var(--muted); font-size: 0.85em; }
.legend i { display: inline-block; width: 14px; height: 4px; margin-right: 5px; vertical-align: middle; }
.figure { width: 100%; }
.value { font-size: 2.4em; font-weight: 650; line-height: 1.1; }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(9em, 1fr)); gap: 8px 12px; margin: 0; }
dd { margin: 0; }
.warnings, .error { margin: 0; padding: 8px 12px; border-left: 4px solid var(--tone); background: color-mix(in srgb, var(--tone) 9%, var(--surface)); }
.warnings { --tone: var(--warning); list-style: none; display: grid; gap: 6px; font-size: 0.92em; }
.error { --tone: var(--error); }
.activity { position: sticky; top: 0; z-index: 1; background: var(--surface); }
.busy { align-items: center; padding: 4px 8px; }
.busy progress { flex: 1 1 6em; }
.grid { overflow: auto; max-height: 18em; }
table { border-collapse: collapse; width: 100%; }
.grid:has(th:nth-child(6)) :is(th, td) { min-width: 6.5em; }
.grid:has(th:nth-child(6)) td { white-space: nowrap; }
th, td { text-align: left; padding: 4px 12px 4px 0; border-bottom: 1px solid var(--border); }
`;

let sheet: CSSStyleSheet | undefined;

/** A constructed sheet, which a content security policy does not count as inline style. */
export function styleSheet(): CSSStyleSheet {
  if (!sheet) (sheet = new CSSStyleSheet()).replaceSync(CSS);
  return sheet;
}
