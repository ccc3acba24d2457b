import { formDialog } from '../parts/dialog.js';
import { choiceField, field, showField } from '../parts/fields.js';

const KINDS = {
  all_payments: 'All payments',
  first_payment: 'The first payment',
  later_payments: 'Later payments',
  charge: 'A single charge',
  free_trial: 'A free trial',
};

function discountFrom(text) {
  if (text === undefined) return {};
  return text.includes('%') ? { percent_off: text.replace('%', '') } : { amount_off: text.replace('$', '').trim() };
}

export function askForCoupon(workspace) {
  const discount = field('Discount', { name: 'discount', required: true, placeholder: '10% or 5.00' });
  const trial = showField(field('Trial days', { name: 'trial_days', type: 'number', min: 0, required: true }), false);

  function onchange({ target }) {
    showField(discount, target.value !== 'free_trial');
    showField(trial, target.value === 'free_trial');
  }

  formDialog({
    title: 'New coupon',
    fields: [
      field('Code', { name: 'code', required: true, maxlength: 255, placeholder: 'WELCOME10' }),
      choiceField('Applies to', KINDS, { name: 'applies_to', onchange }),
      discount,
      trial,
      field('Plan IDs', { name: 'plan_ids', placeholder: 'Any plan' }),
      field('Start date', { name: 'start_date', type: 'date' }),
      field('End date', { name: 'end_date', type: 'date' }),
      field('Uses in all', { name: 'max_uses', type: 'number', min: 1, placeholder: 'No limit' }),
      field('Uses per customer', { name: 'max_uses_per_customer', type: 'number', min: 1, placeholder: 'No limit' }),
    ],
    action: 'Add coupon',
    submit: ({ discount, plan_ids, ...coupon }) =>
      workspace.change('POST', '/coupons', {
        ...coupon,
        ...discountFrom(discount),
        plan_ids: plan_ids?.split(/[\s,]+/).filter(Boolean),
      }),
  });
}
