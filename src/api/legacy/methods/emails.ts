import type { Books } from '../../../accounts/books.js';
import { isMailbox } from '../../../delivery/mail.js';
import { wakeReminders } from '../../../subscriptions/daily-jobs.js';
import { variableNamesFor } from '../../../subscriptions/emails/variables.js';
import { lookUpLive } from '../../../subscriptions/lookup.js';
import { livePlan } from '../../../subscriptions/plans.js';
import { ACTIONS, emailTemplates, type EmailTemplate } from '../../../subscriptions/tables.js';
import * as f from '../fields.js';
import { command, query, requireChanges } from '../method.js';
import { outcome } from '../outcomes.js';
import { countedListView, fitsAll, pageOf } from '../views/common.js';

const emailId = f.required(f.id(8001));
const trigger = f.oneOf(8000, ACTIONS);
/** The real server numbers its triggers. A recording gives the number of this one alone. */
const triggerNumbered = (text: string | undefined) => (text === '1' ? 'charge' : text);
const body = f.kindOf(8002, 'text, with any HTML escaped or in CDATA', (text) => text, { maxLength: 65_535 });
const plan = f.kindOf(7001, "a plan's ID, 0 for any or -1 for none", (text) =>
  /^(-1|\d{1,9})$/.test(text) ? Number(text) : undefined,
);

const asAddress = (text: string) => (isMailbox(text) && text.includes('.') ? text : undefined);
const address = f.kindOf(1008, 'one email address', asAddress);
const recipient = f.kindOf(1008, 'customer, client or one email address', (text) =>
  /^(customer|client)$/i.test(text) ? text.toLowerCase() : asAddress(text),
);

const options = { is_html: f.optional(f.flag), to_address: f.optional(recipient), plan: f.optional(plan) };

const templateOf = (books: Books, id: number) => lookUpLive(books, emailTemplates, id, 'email_id', 8001);

async function checkPlan(books: Books, id = 0): Promise<void> {
  if (id > 0) await livePlan(books, id);
}

const templateView = (template: EmailTemplate) => ({
  id: String(template.id),
  trigger: template.trigger,
  email_subject: template.email_subject,
  email_body: template.email_body,
  from_name: template.from_name,
  from_email: template.from_email,
  is_html: template.is_html ? '1' : '0',
  to_address: template.to_address,
  bcc_address: template.bcc_address,
  plan: String(template.plan),
});

export const NewEmail = command(
  {
    trigger: f.required(trigger, 1004),
    email_subject: f.required(f.text, 1004),
    email_body: f.required(body, 1004),
    from_name: f.required(f.text, 1004),
    from_email: f.required(address, 1004),
    bcc_address: f.optional(recipient),
    ...options,
  },
  async (books, { is_html = false, to_address = 'customer', bcc_address = '', plan = 0, ...parts }) => {
    await checkPlan(books, plan);
    const { id } = books.insert(emailTemplates, { ...parts, is_html, to_address, bcc_address, plan, deleted: false });
    await wakeReminders(books);
    return { ...outcome(600), email_id: id };
  },
);

export const UpdateEmail = command(
  {
    email_id: emailId,
    trigger: f.optional(trigger),
    email_subject: f.optional(f.text),
    email_body: f.optional(body),
    from_name: f.optional(f.text),
    from_email: f.optional(address),
    bcc_address: f.clearable(recipient),
    ...options,
  },
  async (books, { email_id, ...changes }) => {
    const template = await templateOf(books, email_id);
    requireChanges(changes);
    await checkPlan(books, changes.plan);
    books.update(emailTemplates, template, changes);
    return outcome(601);
  },
);

export const DeleteEmail = command({ email_id: emailId }, async (books, { email_id }) => {
  books.update(emailTemplates, await templateOf(books, email_id), { deleted: true });
  return outcome(602);
});

export const GetEmail = query({ email_id: f.required(f.id(1009), 8000) }, async (books, { email_id }) => ({
  email: templateView(await lookUpLive(books, emailTemplates, email_id, 'email_id', 1009)),
}));

export const GetEmails = query(
  {
    id: f.idFilter,
    trigger: f.textFilter,
    to_address: f.textFilter,
    email_subject: f.textFilter,
    plan_id: f.textFilter,
    deleted: f.optional(f.flag),
    ...f.pagingFields,
  },
  async (books, { offset, limit, sort, sort_dir, trigger, plan_id, deleted = false, ...filters }) => {
    const fits = fitsAll({ ...filters, trigger: triggerNumbered(trigger), plan: plan_id, deleted });
    const { rows, total } = pageOf((await books.all(emailTemplates)).filter(fits), { offset, limit });
    return countedListView('email', rows.map(templateView), total);
  },
);

export const GetEmailVariables = query({ trigger: f.required(trigger) }, (_, input) => ({
  variables: { variable: variableNamesFor(input.trigger) },
}));
