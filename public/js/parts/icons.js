const SVG = 'http://www.w3.org/2000/svg';

/** Strokes on a grid of 20 by 20. */
const PATHS = {
  home: 'M3 9.5 10 3l7 6.5M5 8v9h3.5v-5h3v5H15V8',
  repeat: 'M4 9V8a3 3 0 0 1 3-3h9m-2.5-2.5L16 5l-2.5 2.5M16 11v1a3 3 0 0 1-3 3H4m2.5 2.5L4 15l2.5-2.5',
  layers: 'm10 3 7 4-7 4-7-4zM3 12l7 4 7-4',
  tag: 'M3 3h6.5L17 10.5 10.5 17 3 9.5zM6.5 6.5h.1',
  list: 'M7 5h10M7 10h10M7 15h10M3 5h.1M3 10h.1M3 15h.1',
  bell: 'M3.5 14h13L15 11.5V8A5 5 0 0 0 5 8v3.5zM8.5 17h3',
  mail: 'M3 4.5h14v11H3zM3 6l7 5 7-5',
  bolt: 'M11 2.5 4.5 11.5H10l-1 6 6.5-9H10z',
  code: 'M6.5 6 2.5 10l4 4M13.5 6l4 4-4 4M11 4 9 16',
  route: 'M3 10h10M9.5 6l4 4-4 4M17 4v12',
  compare: 'M3 4h5.5v12H3zM11.5 4H17v12h-5.5zM3 8h5.5M11.5 12H17',
  clock: 'M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM10 6.5V10l2.5 1.5',
  refresh: 'M16.5 10a6.5 6.5 0 1 1-2.2-4.9M15 2v3.7h-3.7',
  copy: 'M7.5 7.5H17V17H7.5zM4.5 12.5H3V3h9.5v1.5',
  check: 'm4 10.5 4 4 8-9',
  close: 'm5.5 5.5 9 9m0-9-9 9',
  card: 'M2.5 4.5h15v11h-15zM2.5 8.5h15M5.5 12.5h3',
  person: 'M10 3a3.2 3.2 0 1 0 0 6.4A3.2 3.2 0 0 0 10 3zM4 17v-1a3.5 3.5 0 0 1 3.5-3.5h5A3.5 3.5 0 0 1 16 16v1',
  plus: 'M10 4v12M4 10h12',
  download: 'M10 3v10M6 9.5l4 4 4-4M4 17h12',
  switch: 'm6.5 7.5 3.5-3.5 3.5 3.5M6.5 12.5 10 16l3.5-3.5',
  alert: 'M10 3 2.5 16.5h15zM10 8.5v3.5M10 14.3h.01',
  search: 'M9 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zM13 13l4 4',
};

export function icon(name) {
  const svg = document.createElementNS(SVG, 'svg');
  svg.setAttribute('viewBox', '0 0 20 20');
  svg.setAttribute('class', 'icon');
  svg.setAttribute('aria-hidden', 'true');
  svg.appendChild(document.createElementNS(SVG, 'path')).setAttribute('d', PATHS[name]);
  return svg;
}
