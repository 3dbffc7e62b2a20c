// A service worker that keeps the site for use offline. The network goes first, so a new version is taken at once.
'use strict';

const CACHE = 'durer';
const FILES = ['./', 'page.js', 'manifest.json', 'icon-192.png', 'icon-512.png', 'durer.js', 'durer.wasm',
               'durer.worker.js', 'durer_single.js', 'durer_single.wasm'];

addEventListener('install', (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)).then(() => self.skipWaiting()));
});
addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

async function answer(request) {
  const cache = await caches.open(CACHE);
  try {
    const response = await fetch(request);
    if (response.ok) await cache.put(request, response.clone());
    return response;
  } catch (error) {
    const kept = await cache.match(request.mode === 'navigate' ? './' : request);
    if (kept) return kept;
    throw error;
  }
}

addEventListener('fetch', (event) => {
  if (event.request.method === 'GET' && event.request.url.startsWith(self.registration.scope))
    event.respondWith(answer(event.request));
});
