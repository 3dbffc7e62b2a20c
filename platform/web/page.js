// The page's side of platform/dialog_web.cpp: starts the program, and carries files in and out. Nothing is uploaded.
'use strict';

const statusLine = document.getElementById('status');
const picker = document.getElementById('picker');
const canvas = document.getElementById('canvas');

function say(text) {
  statusLine.textContent = text;
  statusLine.hidden = !text;
}

let frame = new ImageData(1, 1);

// An ImageData cannot lie in shared memory, so the rows are copied.
function present(heap, first, width, height, stride) {
  if (frame.width !== width || frame.height !== height) frame = new ImageData(width, height);
  const pixels = new Uint32Array(frame.data.buffer);
  for (let y = 0, at = first; y < height; ++y, at += stride) pixels.set(heap.subarray(at, at + width), y * width);
  canvas.getContext('2d').putImageData(frame, 0, 0);
}

var Module = {
  canvas,
  present,
  onRuntimeInitialized: () => say(''),
  onAbort: (cause) => say(`Durer has stopped (${cause}). Reload the page to start again.`),
  pickFiles: () => picker.click(),
  copy: (text) => navigator.clipboard?.writeText(text),
  download(path) {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([Module.FS.readFile(path)], {type: 'image/png'}));
    link.download = path.split('/').pop();
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  },
};

// Only the last two drops are kept: the open model's files, and an image or a sky that may follow them.
const drops = [];
let dropCount = 0;

function remove(path) {
  const {FS} = Module;
  if (!FS.isDir(FS.stat(path).mode)) return FS.unlink(path);
  for (const name of FS.readdir(path)) if (name !== '.' && name !== '..') remove(`${path}/${name}`);
  FS.rmdir(path);
}

// Each of `files` is {path, file}. They go into one folder, where an OBJ finds its MTL and textures as on a disk.
async function open(files) {
  if (files.length === 0) return;
  const folder = `/files/${++dropCount}`;
  try {
    while (drops.length > 1) remove(drops.shift());
    Module.FS.mkdirTree(folder);
    drops.push(folder);
    for (const {path, file} of files) {
      const target = `${folder}/${path}`;
      Module.FS.mkdirTree(target.slice(0, target.lastIndexOf('/')));
      Module.FS.writeFile(target, new Uint8Array(await file.arrayBuffer()), {canOwn: true});
    }
  } catch (error) {
    say(`The files could not be read: ${error.message}`);
    return;
  }
  say('');
  // A folder may hold anything, so from one only the models are opened.
  const models = files.filter(({path}) => /\.(@DURER_EXTENSION_PATTERN@)$/i.test(path));
  const chosen = files.some(({path}) => path.includes('/')) && models.length > 0 ? models : files;
  for (const path of [...chosen.map((entry) => `${folder}/${entry.path}`), ''])
    Module.ccall('durer_drop', null, ['string'], [path]);
}

async function filesBelow(entry) {
  if (entry.isFile) return [{path: entry.fullPath.slice(1), file: await new Promise((ok, no) => entry.file(ok, no))}];
  const reader = entry.createReader();
  const found = [];
  for (let batch; (batch = await new Promise((ok, no) => reader.readEntries(ok, no))).length > 0;)
    for (const child of batch) found.push(...await filesBelow(child));
  return found;
}

const byName = (files) => [...files].map((file) => ({path: file.name, file}));

addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', async (event) => {
  event.preventDefault();
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  const hasFolder = entries.some((entry) => entry.isDirectory);
  open(hasFolder ? (await Promise.all(entries.map(filesBelow))).flat() : byName(event.dataTransfer.files));
});
picker.addEventListener('change', () => open(byName(picker.files)).then(() => picker.value = ''));
canvas.addEventListener('contextmenu', (event) => event.preventDefault());

// Threads share memory, which a browser allows only to a page that its server has isolated.
const program = document.createElement('script');
program.src = self.crossOriginIsolated ? 'durer.js' : 'durer_single.js';
program.onerror = () => say('Durer could not be loaded.');
document.body.append(program);
navigator.serviceWorker?.register('offline.js');
