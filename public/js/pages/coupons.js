import { h } from '../core/dom.js';
import { asLabel, formatDate, formatMoney, formatNumber, plural } from '../core/format.js';
import { confirmDialog } from '../parts/dialog.js';
import { addButton, pageHeader } from '../parts/page.js';
import { pagedList } from '../parts/paged-list.js';
import { none, table, twoLines } from '../parts/records.js';
import { empty } from '../parts/states.js';
import { askForCoupon } from './coupon-form.js';

function discountOf({ percent_off, amount_off, trial_days }) {
  if (trial_days !== null) return plural(trial_days, 'day');
  return `${percent_off === null ? formatMoney(amount_off) : `${percent_off}%`} off`;
}

function validityOf({ start_date, end_date }) {
  if (start_date && end_date) return `${formatDate(start_date)} – ${formatDate(end_date)}`;
  if (start_date) return `From ${formatDate(start_date)}`;
  return end_date ? `Until ${formatDate(end_date)}` : none('Always');
}

const usesOf = ({ uses, max_uses, max_uses_per_customer }) => [
  formatNumber(uses),
  max_uses && ` of ${formatNumber(max_uses)}`,
  max_uses_per_customer && h('div.muted.small', `${formatNumber(max_uses_per_customer)} per customer`),
];

function deleteButton(workspace, { code }) {
  const onclick = () =>
    confirmDialog({
      title: `Delete ${code}?`,
      intro: 'Subscriptions that used it keep their price.',
      action: 'Delete',
      submit: () => workspace.change('DELETE', `/coupons/${encodeURIComponent(code)}`),
    });
  return h('button.button', { onclick, 'aria-label': `Delete ${code}` }, 'Delete');
}

const columnsFor = (workspace) => ({
  Code: ({ code }) => h('code.strong', code),
  Discount: (coupon) => twoLines(discountOf(coupon), asLabel(coupon.applies_to)),
  Valid: validityOf,
  Plans: ({ plan_ids }) => plan_ids.join(', ') || none('Any'),
  Uses: usesOf,
  Actions: (coupon) => deleteButton(workspace, coupon),
});

export const couponsPage = (workspace) => [
  pageHeader(
    'Coupons',
    'Codes that Recur and Charge take as coupon.',
    addButton('New coupon', () => askForCoupon(workspace)),
  ),
  pagedList({
    read: (paging) => workspace.get('/coupons', paging),
    show: (coupons) => table(columnsFor(workspace), coupons, 'code'),
    whenEmpty: () => empty('tag', 'No coupons yet', 'A coupon lowers a price or gives a free trial.'),
  }),
];
