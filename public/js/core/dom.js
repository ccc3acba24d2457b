const isShown = (child) => child !== undefined && child !== null && child !== false && child !== '';
const isAttributes = (value) => value?.constructor === Object;

/** Replaces an element's children. Arrays are flattened, and a string is always text, never markup. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isShown));
  return element;
}

/** Makes an element: `h('a.button.primary', { href, onclick }, 'Open')`. The attributes may be left out. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(isAttributes(children[0]) ? children.shift() : {})) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value);
    else if (value === true) element.setAttribute(name, '');
    else if (value !== undefined && value !== null && value !== false) element.setAttribute(name, value);
  }
  return fill(element, children);
}

let lastId = 0;
export const uniqueId = () => `element-${++lastId}`;

export function download(fileName, content) {
  const url = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  h('a', { href: url, download: fileName }).click();
  URL.revokeObjectURL(url);
}
