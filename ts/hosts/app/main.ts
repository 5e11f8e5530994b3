// The app's page: it sends each drop and key to the element that it is for, and keeps their work.
import { messageOf } from '../../runtime/errors.js';
import { defineElements, droppedFiles, type CrtPanel, type RecordingViewer } from '../ui/index.js';
import { route, type Tool } from './route.js';
import { Store } from './store.js';

defineElements();

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const tools = {
  crt: document.querySelector('physiolens-crt') as CrtPanel,
  recording: document.querySelector('physiolens-recording') as RecordingViewer,
};
const TOOLS = Object.keys(tools) as Tool[];
const tabOf = (tool: Tool): HTMLElement => document.querySelector(`nav [aria-controls=${tool}]`) as HTMLElement;
const store = new Store((state) => (byId('kept').textContent = state));
const pageKeeper = store.keeperOf('page');
let shown: Tool = 'crt';
let hasChosen = false;

function showTool(chosen: Tool): void {
  shown = chosen;
  for (const tool of TOOLS) {
    tabOf(tool).setAttribute('aria-pressed', String(tool === chosen));
    byId(tool).hidden = tool !== chosen;
  }
}

function chooseTool(tool: Tool): void {
  hasChosen = true;
  showTool(tool);
  pageKeeper.keep('tool', tool);
}

function showProblem(error: unknown): void {
  Object.assign(byId('problem'), { textContent: messageOf(error), hidden: false }).scrollIntoView({ block: 'nearest' });
}

async function attempt(work: () => Promise<unknown>): Promise<void> {
  byId('problem').hidden = true;
  await work().catch(showProblem);
}

/** The elements take nothing until this is done, since that would be written over what was kept. */
async function restore(): Promise<void> {
  const [page, crt, recording] = await Promise.all(['page', 'crt', 'recording'].map((tool) => store.read(tool)));
  if (!hasChosen) showTool(page.tool === 'recording' ? 'recording' : 'crt');
  for (const tool of TOOLS) tools[tool].keeper = store.keeperOf(tool);
  Promise.all([tools.crt.restore(crt), tools.recording.restore(recording)]).catch(showProblem);
}
const restored = restore();
for (const tool of TOOLS) tools[tool].whenRestored = restored;

async function open(dropped: File[]): Promise<void> {
  const { tool, files } = await route(dropped);
  chooseTool(tool);
  await tools[tool].take(files);
}

async function clearAll(): Promise<void> {
  await restored;
  for (const tool of TOOLS.filter((one) => tools[one].unsaved().length > 0)) {
    showTool(tool);
    if (!(await tools[tool].mayDiscard())) return;
  }
  for (const tool of TOOLS) {
    tools[tool].close();
    tools[tool].keeper?.forget();
  }
  pageKeeper.forget();
}

function offerSample(id: string, make: () => Promise<File[]>): void {
  const button = byId(id) as HTMLButtonElement;
  const { textContent } = button;
  button.addEventListener('click', () => {
    if (button.ariaDisabled) return;
    Object.assign(button, { ariaDisabled: 'true', textContent: 'Generating…' });
    void attempt(async () => open(await make())).then(() => Object.assign(button, { ariaDisabled: null, textContent }));
  });
}

for (const tool of TOOLS) tabOf(tool).addEventListener('click', () => chooseTool(tool));
byId('clear').addEventListener('click', () => void attempt(clearAll));
offerSample('refill-sample', async () => {
  const { refillVideo } = await import('../../crt/sample/refill.js');
  return [new File([await refillVideo()], 'generated-refill.mp4')];
});
offerSample('recording-sample', async () => {
  const { recordingFiles } = await import('../../tracking/sample/recording.js');
  return (await recordingFiles({})).map(([name, content]) => new File([content], `generated-recording/${name}`));
});

document.addEventListener('keydown', (event) => {
  if (event.target !== tools[shown]) tools[shown].press(event);
});
window.addEventListener('beforeunload', (event) => {
  const isAtRisk = !store.isUpToDate && TOOLS.some((tool) => tools[tool].unsaved().length > 0);
  if (isAtRisk || tools.crt.isBusy()) event.preventDefault();
});
document.addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dropping');
});
document.addEventListener('dragleave', () => document.body.classList.remove('dropping'));
document.addEventListener('drop', (event) => {
  const { dataTransfer } = event;
  if (!dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.remove('dropping');
  void attempt(async () => open(await droppedFiles(dataTransfer)));
});
