import { h } from '../core/dom.js';

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'none'";
/** A policy does not stop these from looking up a host or opening a connection early. */
const CONNECTING_ELEMENTS = 'link, meta[http-equiv], base, iframe, frame, object, embed';

function disarmLink(link) {
  const target = link.getAttribute('href') ?? link.getAttribute('xlink:href') ?? '';
  link.removeAttribute('xlink:href');
  link.removeAttribute('target');
  // In a srcdoc frame, a bare fragment would lead to the console's own address.
  link.setAttribute('href', `about:srcdoc${target.startsWith('#') ? target : '#'}`);
  if (!target.startsWith('#')) link.setAttribute('title', target);
}

/** Shows someone else's HTML. The sandbox stops scripts, the policy stops loads, and a link only shows its target. */
export function sandboxedFrame(title, html) {
  // A parsed document is inert: it runs nothing and fetches nothing.
  const page = new DOMParser().parseFromString(html, 'text/html');
  for (const element of page.querySelectorAll(CONNECTING_ELEMENTS)) element.remove();
  for (const link of page.querySelectorAll('a, area')) disarmLink(link);
  page.head.prepend(h('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }));
  return h('iframe.sandbox', { title, sandbox: '', srcdoc: `<!doctype html>${page.documentElement.outerHTML}` });
}
