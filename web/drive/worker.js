/** The service worker of the driver's view. It answers from the cache that the view fills, which is quick on a weak signal too. */

addEventListener("fetch", (event) => {
  const fetching = /** @type {Event & {request: Request, respondWith(answer: Promise<Response>): void}} */ (event);
  const { request } = fetching;
  // The view renews the cache with requests of its own, which have no destination.
  if (request.destination) fetching.respondWith(caches.match(request, { ignoreSearch: true, ignoreVary: true }).then((kept) => kept ?? fetch(request)));
});
