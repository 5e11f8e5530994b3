/** Each `--physiolens-*` variable is read once here, with its default. */
const CSS = `
:host {
  --accent: var(--physiolens-accent, #0b5cad);
  --on-accent: var(--physiolens-on-accent, #fff);
  --text: var(--physiolens-text, #1f2933);
  --muted: var(--physiolens-muted, #566270);
  --surface: var(--physiolens-surface, #fff);
  --border: var(--physiolens-border, #d5dbe3);
  --warning: var(--physiolens-warning, #9a5b00);
  --error: var(--physiolens-error, #b3261e);
  --radius: var(--physiolens-radius, 8px);
  display: block; container-type: inline-size; color: var(--text);
  font: var(--physiolens-font, 15px/1.45 system-ui, sans-serif);
}
:host([hidden]), :host(:not([active])) .closer, [hidden] { display: none !important; }
* { box-sizing: border-box; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
[tabindex="-1"]:focus-visible { outline: none; }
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
h2, h3, legend { margin: 0; padding: 0; font-size: 1em; font-weight: 600; }
h3, legend { font-size: 0.92em; }
p { margin: 0; }
p, li, h2, dd { overflow-wrap: anywhere; }
.hint { color: var(--muted); font-size: 0.9em; }
.name { font-weight: 600; flex: 1 1 12em; align-self: center; }
.row { display: flex; flex-wrap: wrap; gap: 8px; align-items: end; }
button, select, input[type=number], input[type=text] {
  font: inherit; color: inherit; background: var(--surface); min-height: 36px; padding: 4px 12px;
  border: 1px solid var(--border); border-radius: calc(var(--radius) * 0.75); max-width: 100%;
}
button { cursor: pointer; }
button:hover:enabled { border-color: var(--accent); }
button.primary, button[aria-pressed=true] { background: var(--accent); border-color: var(--accent); color: var(--on-accent); }
button[aria-disabled=true], button:disabled, input:disabled, select:disabled { opacity: 0.5; cursor: default; }
input, progress { accent-color: var(--accent); }
input[type=number], input[type=text] { width: 100%; padding: 4px 8px; }
.field { display: flex; flex-direction: column; gap: 2px; max-width: 100%; }
.field:has(input) { flex: 1 1 4em; max-width: 8em; }
.field:has(input[type=text]) { flex-basis: 8em; max-width: 14em; }
.field.limit { max-width: 15em; }
.field > span, dt, th { color: var(--muted); font-size: 0.85em; font-weight: 400; }
.check { display: flex; gap: 6px; align-items: center; min-height: 36px; margin-right: 8px; }
@media (pointer: coarse) { button, select, input[type=number], input[type=text], .check { min-height: 44px; } }
.stage { position: relative; margin: 0 auto; width: min(100%, 56vh * var(--ratio, 1.333)); aspect-ratio: var(--ratio, 1.333); background: #111; }
.stage > * { position: absolute; inset: 0; width: 100%; height: 100%; }
.transport { align-items: center; }
.transport button { min-width: 5em; }
.transport input { flex: 1 1 8em; min-height: 36px; margin: 0; }
.transport span, dd, td { font-variant-numeric: tabular-nums; }
.picker { cursor: crosshair; touch-action: none; user-select: none; }
.picker div { position: absolute; cursor: move; border: 2px solid #fff; box-shadow: 0 0 0 1.5px #000, inset 0 0 0 1px #000; }
.picker.followed:not(:hover, :focus-visible) div { opacity: 0; }
.shapes { user-select: none; }
.shapes.drawing { cursor: crosshair; touch-action: none; }
.shapes svg { position: absolute; inset: 0; width: 100%; height: 100%; }
.shapes svg * { fill: transparent; stroke: #000; stroke-width: 4; vector-effect: non-scaling-stroke; }
.shapes svg .edge { stroke: #fff; stroke-width: 2; }
.shapes svg .chosen { stroke: #ffd60a; fill: #ffd60a22; }
.shapes button { position: absolute; min-height: 0; border: 1.5px solid #000; color: #000; background: #fff; cursor: move; touch-action: none; }
.shapes .tag { max-width: 40%; padding: 1px 6px; font-size: 0.85em; white-space: nowrap; overflow: hidden; text-overflow: ellipsis; translate: -50% -50%; }
.shapes .tag.chosen { background: #ffd60a; }
.shapes .corner { width: 24px; height: 24px; padding: 0; border-radius: 50%; background: #ffd60a66; translate: -50% -50%; }
.shapes :focus-visible { outline: 3px solid #fff; outline-offset: 0; box-shadow: 0 0 0 5px #000; }
.eyes { display: flex; gap: 8px; justify-content: center; }
.eyes .stage { margin: 0; width: min(100%, 120px * var(--ratio)); }
.away { visibility: hidden; }
.rows { display: grid; gap: 6px; max-height: 22em; overflow: auto; padding: 4px; margin: -4px; }
.rows:empty { display: none; }
.rows .row { align-items: center; gap: 6px; }
.rows .row > input { flex: 1 1 4.5em; width: 4.5em; }
.rows .row > input[type=text] { flex: 3 1 7em; }
dialog { max-width: min(28em, 100% - 24px); padding: 20px; border: 1px solid var(--border); border-radius: var(--radius); background: var(--surface); color: inherit; }
dialog::backdrop { background: #0008; }
[inert]:not(.picker) { opacity: 0.45; }
.plot { max-width: 900px; }
summary { cursor: pointer; padding: 4px 0; }
.grid td .state { display: block; min-width: 7em; white-space: normal; }
.grid td p.state { min-width: 18em; }
.poor { color: var(--warning); font-weight: 600; }
.chart { display: block; width: 100%; font-size: 12px; user-select: none; touch-action: pan-y; overflow: visible; }
.chart text { fill: var(--muted); }
.chart .rule { stroke: var(--border); fill: none; }
.chart .line { fill: none; stroke-width: 1.5; stroke-linejoin: round; }
.chart .span { fill: var(--accent); opacity: 0.12; }
.chart .cursor { stroke: var(--accent); stroke-width: 2; fill: var(--surface); cursor: ew-resize; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 14px; color: var(--muted); font-size: 0.85em; }
.legend i { display: inline-block; width: 14px; height: 4px; margin-right: 5px; vertical-align: middle; }
.figure { width: 100%; background: #fff; border-radius: 4px; }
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
