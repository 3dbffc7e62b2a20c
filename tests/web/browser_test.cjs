// Uses the built site in Chromium, as a person would: browser_test.cjs SITE CHROMIUM FOLDER_FOR_SCREENSHOTS
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const os = require('node:os');
const path = require('node:path');
const {after, before, test} = require('node:test');
const puppeteer = require('puppeteer-core');

const [site, chromium, screenshots] = process.argv.slice(2);
const TYPES = {'.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm', '.json': 'application/json'};
const ISOLATION = {'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp'};
const DESKTOP = {width: 900, height: 600};
const PHONE = {width: 390, height: 780, deviceScaleFactor: 2, isMobile: true, hasTouch: true};

// A square whose colours come only from its texture, which is found only through its library.
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'durer-web-'));
const modelFiles = Object.entries({
  'tür.obj': 'mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n',
  'a.mtl': 'newmtl a\nmap_Kd C:\\Maps\\Four Colours.png\n',
  'four colours.png': fs.readFileSync(path.join(__dirname, '../data/four colours.png')),
  'bad.stl': '<html>',
}).map(([name, content]) => (fs.writeFileSync(path.join(folder, name), content), path.join(folder, name)));
const badFile = modelFiles.pop();

let browser;
before(async () => {
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  browser = await puppeteer.launch({executablePath: chromium, args: process.getuid?.() === 0 ? [...args, '--no-sandbox'] : args});
});
after(async () => {
  await browser.close();
  fs.rmSync(folder, {recursive: true});
});

const pause = (ms) => new Promise((done) => setTimeout(done, ms));

async function eventually(what, condition) {
  for (const end = Date.now() + 60000; !await condition(); await pause(200)) assert.ok(Date.now() < end, what);
}

async function visit(context, isIsolated, viewport) {
  const server = http.createServer((request, response) => {
    const name = path.basename(request.url) || 'index.html';
    fs.readFile(path.join(site, name), (error, content) => {
      response.writeHead(error ? 404 : 200, {'Content-Type': TYPES[path.extname(name)] ?? 'image/png', ...(isIsolated && ISOLATION)});
      response.end(content);
    });
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const stop = () => (server.close(), server.closeAllConnections());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error));
  context.after(async () => (stop(), await page.close(), assert.deepEqual(errors, [])));
  await page.setViewport(viewport);
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await eventually(`the sample shows ${errors}`, async () => errors.length > 0 || (await page.title()).includes('solid'));
  assert.deepEqual(errors, []);
  return {page, stop, session: await page.createCDPSession()};
}

// The share of the canvas that is the texture's pure green, and where the middle of that lies.
const green = (page) => page.evaluate(() => {
  const {width, height} = document.getElementById('canvas');
  const {data} = document.getElementById('canvas').getContext('2d').getImageData(0, 0, width, height);
  let count = 0, sum = 0;
  for (let i = 0; i < data.length; i += 4)
    if (data[i + 1] > 90 && data[i] + data[i + 2] < 60) count++, sum += Math.floor(i / 4 / width);
  return {share: count / (width * height), y: sum / count / height};
});

async function drop(session, files) {
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', {type, x: 600, y: 300, data: {items: [], files, dragOperationsMask: 1}});
}

async function showsModel(page) {
  await eventually('the textured model shows', async () => (await green(page)).share > 0.01);
  assert.equal(await page.title(), 'tür.obj - Durer');
  await pause(500);
  return green(page);
}

for (const isIsolated of [true, false]) {
  test(`${isIsolated ? 'with' : 'without'} threads, it takes a drop, survives a bad one, orbits and saves`, async (context) => {
    const {page, session} = await visit(context, isIsolated, DESKTOP);
    assert.equal(page.workers().length > 0, isIsolated);
    await pause(1500);
    await page.screenshot({path: path.join(screenshots, 'desktop.png')});
    await drop(session, modelFiles);
    const opened = await showsModel(page);
    await drop(session, [badFile]);
    await pause(1000);
    await page.keyboard.press('Escape');
    await page.mouse.move(700, 200);
    await page.mouse.down();
    await page.mouse.move(580, 200, {steps: 4});
    await page.mouse.up();
    await eventually('a drag turns it', async () => Math.abs((await showsModel(page)).share / opened.share - 1) > 0.2);

    const downloads = fs.mkdtempSync(path.join(folder, 'saved-'));
    await session.send('Browser.setDownloadBehavior', {behavior: 'allow', downloadPath: downloads});
    await page.keyboard.press('F12');
    await eventually('a screenshot is downloaded', () => fs.readdirSync(downloads).some((name) => name.endsWith('_001.png')));
  });
}

test('it opens the formats that need zstd, LZ4 and LASzip', async (context) => {
  const {page, session} = await visit(context, true, DESKTOP);
  for (const [name, source] of [['a.spz', 'fuzz/seeds/splat/spz_4'], ['a.usdc', 'data/stage.usdc'], ['a.laz', 'data/grid.laz']]) {
    fs.copyFileSync(path.join(__dirname, '..', source), path.join(folder, name));
    await drop(session, [path.join(folder, name)]);
    await eventually(`${name} opens`, async () => await page.title() === `${name} - Durer`);
  }
});

test('on a phone, it opens by the picker, and fingers orbit, pinch and pan', async (context) => {
  const {page, session} = await visit(context, true, PHONE);
  await pause(1500);
  await page.screenshot({path: path.join(screenshots, 'phone.png')});
  const touch = (type, points) => session.send('Input.dispatchTouchEvent', {type, touchPoints: points.map(([x, y], id) => ({x, y, id}))});
  async function gesture(at) {
    await touch('touchStart', at(0));
    for (let step = 1; step <= 5; ++step) await pause(30), await touch('touchMove', at(step / 5));
    await touch('touchEnd', []);
    await pause(700);
    return green(page);
  }
  const [chooser] = await Promise.all([page.waitForFileChooser(), gesture(() => [[22, 20]])]);
  await chooser.accept(modelFiles);
  const opened = await showsModel(page);
  const pinched = await gesture((t) => [[95 + 30 * t, 390], [295 - 30 * t, 390]]);
  assert.ok(Math.abs(pinched.share / opened.share - 0.7 ** 2) < 0.1, `pinching to 0.7 gave ${pinched.share / opened.share}`);
  const panned = await gesture((t) => [[150, 350 + 78 * t], [240, 350 + 78 * t]]);
  assert.ok(Math.abs(panned.y - pinched.y - 0.1) < 0.03, `panning by 0.1 gave ${panned.y - pinched.y}`);
  const turned = await gesture((t) => [[250 - 130 * t, 560]]);
  assert.ok(Math.abs(turned.share / panned.share - 1) > 0.1, 'one finger turns it');
  await gesture(() => [[335, 20]]);
  await page.screenshot({path: path.join(screenshots, 'phone-panel.png')});
});

test('it can be installed, and then works with its server gone', async (context) => {
  const {page, session, stop} = await visit(context, true, DESKTOP);
  await eventually('the service worker takes over', () => page.evaluate(() => navigator.serviceWorker.controller !== null));
  assert.deepEqual((await session.send('Page.getInstallabilityErrors')).installabilityErrors, []);
  stop();
  await page.reload();
  await eventually('the sample shows again', async () => (await page.title()).includes('solid'));
  await drop(session, modelFiles);
  await showsModel(page);
});
