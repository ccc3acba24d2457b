import { h } from '../core/dom.js';
import { formatNumber } from '../core/format.js';
import { currentRoute, rememberInAddress } from '../core/route.js';
import { region, reloadRegion } from './region.js';

const PAGE_SIZE = 25;

function pager(page, total, turnTo) {
  const [first, last] = [(page - 1) * PAGE_SIZE + 1, Math.min(page * PAGE_SIZE, total)];
  const turner = (label, target, isPossible) =>
    h(
      'button.button',
      { 'data-key': label, 'aria-disabled': String(!isPossible), onclick: () => isPossible && turnTo(target) },
      label,
    );
  return h(
    'nav.pager',
    { 'aria-label': 'Pages' },
    h('span.muted', `${formatNumber(first)}–${formatNumber(last)} of ${formatNumber(total)}`),
    total > PAGE_SIZE && h('div.row', turner('Previous', page - 1, page > 1), turner('Next', page + 1, last < total)),
  );
}

function pageInAddress() {
  const page = currentRoute().query.get('page');
  return /^[1-9]\d{0,6}$/.test(page) ? Number(page) : 1;
}

/** A list that the server pages, newest first. `read` takes the paging and resolves to `{ results, total }`. */
export function pagedList({ read, show, whenEmpty }) {
  const readPage = (page) => read({ order: 'newest', offset: (page - 1) * PAGE_SIZE, limit: PAGE_SIZE });

  async function turnTo(page) {
    rememberInAddress({ page: page > 1 && page });
    await reloadRegion(list);
    if (list.getBoundingClientRect().top < 0) scrollTo(0, 0);
  }

  const list = region(async () => {
    const wanted = pageInAddress();
    const answer = await readPage(wanted);
    if (answer.total === 0) return whenEmpty();
    // The list may have shrunk since the address was made.
    const page = Math.min(wanted, Math.ceil(answer.total / PAGE_SIZE));
    const { results, total } = page === wanted ? answer : await readPage(page);
    return [show(results), pager(page, total, turnTo)];
  });
  return list;
}
