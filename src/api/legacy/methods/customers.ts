import { cancelSubscriptions } from '../../../subscriptions/cancel.js';
import { createCustomer, knownCustomer, updateCustomer } from '../../../subscriptions/customers.js';
import { lookUp } from '../../../subscriptions/lookup.js';
import { queueEmails } from '../../../subscriptions/notices.js';
import { searchCustomers } from '../../../subscriptions/search.js';
import { customers } from '../../../subscriptions/tables.js';
import { countryCode } from '../../../values/places.js';
import * as f from '../fields.js';
import { command, query, requireChanges } from '../method.js';
import { outcome } from '../outcomes.js';
import { listView } from '../views/common.js';
import { customerViews } from '../views/customer.js';

const customerId = f.required(f.id(4000), 6001);

export const NewCustomer = command(
  {
    ...f.customerFields(f.optional),
    first_name: f.required(f.textOrEmpty, 1004),
    last_name: f.required(f.textOrEmpty, 1004),
  },
  (books, details) => {
    const { id } = createCustomer(books, details);
    queueEmails(books, { action: 'new_customer', customerId: id });
    return { ...outcome(200), customer_id: id };
  },
);

export const UpdateCustomer = command(
  { customer_id: customerId, ...f.customerFields(f.clearable) },
  async (books, { customer_id, ...changes }) => {
    const customer = await knownCustomer(books, customer_id);
    requireChanges(changes);
    updateCustomer(books, customer, changes);
    return outcome(201);
  },
);

export const DeleteCustomer = command({ customer_id: customerId }, async (books, { customer_id }) => {
  books.update(customers, await knownCustomer(books, customer_id), { deleted: true });
  await cancelSubscriptions(books, { customer_id }, 'silently');
  return outcome(202);
});

export const GetCustomer = query({ customer_id: f.required(f.id(1009), 4000) }, async (books, { customer_id }) => {
  const [customer] = await customerViews(books, [await lookUp(books, customers, customer_id, 'customer_id', 1009)]);
  return { customer };
});

export const GetCustomers = query(
  {
    id: f.idFilter,
    customer_id: f.idFilter,
    ...f.customerFields(() => f.textFilter),
    plan_id: f.idFilter,
    active_recurring: f.optional(f.flag),
    deleted: f.optional(f.flag),
    ...f.pagingFields,
  },
  async (books, { offset, limit, sort, sort_dir, deleted = false, ...filters }) => {
    const country = filters.country && (countryCode(filters.country) ?? filters.country);
    const { rows, total } = await searchCustomers(
      books,
      { ...filters, deleted, country },
      { offset, limit, sort, sort_dir },
    );
    return listView('customer', await customerViews(books, rows), total);
  },
);
