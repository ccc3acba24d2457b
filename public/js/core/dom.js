const isShown = (child) => child !== undefined && child !== null && child !== false && child !== '';
const isAttributes = (value) => value?.constructor === Object;

/** Replaces an element's children. Arrays are flattened, and a string is always text, never markup. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isShown));
  return element;
}

/** Each element's handlers by event. They are looked up at each event, so that a patch can swap them. */
const handlers = new WeakMap();

function dispatch(event) {
  handlers.get(event.currentTarget)[event.type]?.(event);
}

function setHandlers(element, byEvent) {
  handlers.set(element, byEvent);
  for (const type of Object.keys(byEvent)) element.addEventListener(type, dispatch);
}

export const takeHandlers = (element, from) => setHandlers(element, handlers.get(from) ?? {});

/** Makes an element: `h('a.button.primary', { href, onclick }, 'Open')`. The attributes may be left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  const byEvent = {};
  for (const [name, value] of Object.entries(isAttributes(children[0]) ? children.shift() : {})) {
    if (typeof value === 'function') byEvent[name.slice('on'.length)] = value;
    else if (value === true) element.setAttribute(name, '');
    else if (value !== undefined && value !== null && value !== false) element.setAttribute(name, value);
  }
  setHandlers(element, byEvent);
  return fill(element, children);
}

let lastId = 0;
export const uniqueId = () => `element-${++lastId}`;

export function download(fileName, content) {
  const url = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  h('a', { href: url, download: fileName }).click();
  URL.revokeObjectURL(url);
}
