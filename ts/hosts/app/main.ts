// The app's page: it sends each drop to the element that can open it.
import { messageOf } from '../../runtime/errors.js';
import { defineElements, droppedFiles, type CrtPanel, type RecordingViewer } from '../ui/index.js';

defineElements();

const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const panel = document.querySelector('physiolens-crt') as CrtPanel;
const viewer = document.querySelector('physiolens-recording') as RecordingViewer;
const tabs = Array.from(document.querySelectorAll('nav button'));

function showTool(id: string | null): void {
  for (const tab of tabs) {
    const own = tab.getAttribute('aria-controls') ?? '';
    tab.setAttribute('aria-pressed', String(own === id));
    byId(own).hidden = own !== id;
  }
}

async function attempt(work: () => Promise<void>): Promise<void> {
  const problem = byId('problem');
  problem.hidden = true;
  await work().catch((error: unknown) => Object.assign(problem, { textContent: messageOf(error), hidden: false }));
}

async function open(files: File[]): Promise<void> {
  if (files.length === 0) throw new Error('There is no file in what was dropped.');
  const single = files.length === 1 && !/\.zip$|\//i.test(files[0].name);
  if (!single && files.every(({ name }) => /\.(mp4|mov|avi|wmv|mkv|webm|npz)$/i.test(name))) {
    throw new Error('Drop one video or archive at a time. The command "physiolens crt" measures whole folders.');
  }
  showTool(single ? 'crt' : 'recording');
  await (single ? panel.open(files[0]) : viewer.open(files));
}

function offerSample(id: string, make: () => Promise<File[]>): void {
  const button = byId(id) as HTMLButtonElement;
  button.addEventListener('click', () => {
    const { textContent } = button;
    Object.assign(button, { disabled: true, textContent: 'Generating…' });
    void attempt(async () => open(await make())).then(() => Object.assign(button, { disabled: false, textContent }));
  });
}

for (const tab of tabs) tab.addEventListener('click', () => showTool(tab.getAttribute('aria-controls')));
offerSample('refill-sample', async () => {
  const { refillVideo } = await import('../../crt/sample/refill.js');
  return [new File([await refillVideo()], 'generated-refill.mp4')];
});
offerSample('recording-sample', async () => {
  const { recordingFiles } = await import('../../tracking/sample/recording.js');
  return (await recordingFiles({})).map(([name, content]) => new File([content], `generated-recording/${name}`));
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
