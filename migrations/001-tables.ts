import type { Knex } from 'knex';
import { UserError } from '../src/values/errors.js';
import { isSqlite, unlessDone } from './steps.js';

// Days are counted from 1970-01-01, instants are milliseconds, money is cents, and JSON is text.
const KINDS = {
  int: (table: Knex.TableBuilder, name: string) => table.integer(name),
  big: (table: Knex.TableBuilder, name: string) => table.bigInteger(name),
  real: (table: Knex.TableBuilder, name: string) => table.double(name),
  flag: (table: Knex.TableBuilder, name: string) => table.boolean(name),
  word: (table: Knex.TableBuilder, name: string) => table.string(name, 64),
  text: (table: Knex.TableBuilder, name: string) => table.string(name, 255),
  long: (table: Knex.TableBuilder, name: string) => table.text(name, 'longtext'),
};

/** Column names by kind. A name that ends in `?` may be null. */
type Columns = Partial<Record<keyof typeof KINDS, string>>;

/** An index is its columns after `account_id`. With a `?`, SQLite leaves out the rows where that column is null. */
interface Definition extends Columns {
  indexes?: string[];
  unique?: string[];
}

const CUSTOMER_FIELDS =
  'internal_id first_name last_name company address_1 address_2 city state postal_code country email phone';

const ACCOUNT_COLUMNS: Columns = {
  text: 'name email api_id secret_key time_zone',
  word: 'secret_digest public_key dialect salt',
  int: 'failures_allowed open_ended_days generation today',
  big: 'clock_at clock_offset? today_ends_at filling_since?',
  flag: 'holds_deliveries clock_held run_unfinished',
  long: 'origin last_ids tallies faults',
};

/** The tables whose rows belong to an account. Their key is (`account_id`, `id`). */
const TABLES: Record<string, Definition> = {
  requests: { big: 'at', word: 'api', text: 'method code?', int: 'http_status', long: 'fields reply reason?' },
  deliveries: {
    big: 'created due_at?',
    word: 'channel status',
    text: 'action receiver',
    int: 'subscription_id?',
    flag: 'duplicated',
    long: 'payload attempts',
    indexes: ['due_at?', 'receiver due_at?', 'subscription_id? status'],
  },

  merchants: { big: 'created modified', long: 'profile card_account bank_account' },
  recurring_charges: {
    big: 'created modified amount first_amount? max_amount?',
    word: 'status status_reason? method_type total_amount',
    text: 'description? reference?',
    int: 'max_occurrences? total_occurrences next_date unpaid_date? pending_occurrence_id? declines_allowed? collect_on? expiry_notice_on?',
    flag: 'offline paused',
    long: 'method? schedule data?',
    indexes: ['collect_on?', 'expiry_notice_on?', 'reference?'],
  },
  occurrences: {
    big: 'created modified amount last_attempt?',
    word: 'status',
    int: 'recurring_charge_id due_date attempts',
    indexes: ['recurring_charge_id'],
  },
  transactions: {
    big: 'created modified amount amount_refunded',
    word: 'type status method_type failure_code?',
    text: 'cvv_result? avs_result? reference? capture_reference? void_reference?',
    int: 'charge_id? recurring_charge_id? occurrence_id? attempt? settle_on?',
    flag: 'auto_capture approved captured_by_hand',
    long: 'method? data?',
    indexes: ['settle_on?', 'charge_id?'],
    unique: ['occurrence_id attempt'],
  },
  saved_methods: {
    big: 'created modified',
    word: 'method_type',
    text: 'reference? description?',
    int: 'expiry_notice_on?',
    long: 'method',
    indexes: ['expiry_notice_on?'],
  },
  tokens: { big: 'created modified', text: 'reference? description?', long: 'shown method? problems form_data?' },
  events: { big: 'created', text: 'type', int: 'subject_id', long: 'state' },

  customers: {
    big: 'created',
    flag: 'deleted',
    text: `${CUSTOMER_FIELDS} ${CUSTOMER_FIELDS.replace(/\w+/g, '$&_key')}`,
    indexes: ['deleted last_name_key', 'deleted created'],
  },
  plans: { text: 'name notification_url', big: 'amount', int: 'interval free_trial occurrences', flag: 'deleted' },
  gateways: { big: 'created', text: 'type alias', flag: 'enabled is_default deleted' },
  coupons: {
    text: 'code code_key',
    word: 'applies_to',
    real: 'percent_off?',
    big: 'amount_off?',
    int: 'trial_days? start_date? end_date? max_uses? max_uses_per_customer? uses',
    long: 'plan_ids',
    unique: ['code_key'],
  },
  coupon_uses: { int: 'coupon_id customer_id', indexes: ['coupon_id customer_id'] },
  subscriptions: {
    int: `recurring_charge_id customer_id gateway_id plan_id? created_on start_date end_date asked_end? last_charge_date?
      number_occurrences renewed? updated? expire_on? remind_on?`,
    text: 'coupon notification_url',
    flag: 'active',
    big: 'cancelled_at?',
    indexes: ['customer_id', 'plan_id?', 'active created_on', 'expire_on?', 'remind_on?'],
    unique: ['recurring_charge_id'],
  },
  charges: {
    big: 'created refunded_at?',
    int: 'transaction_id gateway_id customer_id? subscription_id?',
    text: 'coupon card_last_four',
    word: 'status',
    indexes: ['created', 'customer_id?', 'subscription_id?'],
    unique: ['transaction_id'],
  },
  email_templates: {
    word: 'trigger',
    text: 'email_subject from_name from_email to_address bcc_address',
    int: 'plan',
    flag: 'is_html deleted',
    long: 'email_body',
  },
  import_oddities: { text: 'record', long: 'record_id problem' },
};

export const TABLE_NAMES = ['health_checks', 'accounts', ...Object.keys(TABLES)];

const namesIn = (list: string) => list.replaceAll('?', '').split(/\s+/);

/** Columns with few values, which narrow a search little. */
const COARSE_COLUMNS = ['active', 'deleted', 'receiver', 'plan_id', 'status'];

/**
 * With no statistics, SQLite takes `account_id` for a narrow search, and reads a whole account rather than use an
 * index. Real statistics would date from when the tables were small, so these describe a large book once and for all.
 */
async function describeToSqlite(knex: Knex): Promise<void> {
  await knex.raw('analyze sqlite_schema');
  const statistics = Object.entries(TABLES).flatMap(([tbl, { indexes = [], unique = [] }]) => {
    const entry = (kind: string) => (index: string) => {
      let rows = 100_000;
      const narrowed = namesIn(index).map((name) => (rows = COARSE_COLUMNS.includes(name) ? Math.ceil(rows / 2) : 2));
      return {
        tbl,
        idx: [tbl, 'account_id', ...namesIn(index), kind].join('_'),
        stat: `1000000 100000 ${narrowed.join(' ')}`,
      };
    };
    return [
      { tbl, idx: tbl, stat: '1000000 100000 1' },
      ...indexes.map(entry('index')),
      ...unique.map(entry('unique')),
    ];
  });
  await knex('sqlite_stat1').insert(statistics);
  await knex.raw('analyze sqlite_schema');
}

/** A table may be left from a start that was killed. One with other columns is another program's, and is left alone. */
async function refuseIfForeign(knex: Knex, name: string, columns: Columns): Promise<void> {
  const found = Object.keys(await knex(name).columnInfo());
  if (found.length === 0 || namesIn(Object.values(columns).join(' ')).every((column) => found.includes(column))) return;
  throw new UserError(`The database has a table "${name}" that is not the emulator's. Use an empty database.`);
}

/** Makes what is missing of the table and its indexes. */
async function create(knex: Knex, name: string, columns: Columns, addKeys: (table: Knex.TableBuilder) => void) {
  await refuseIfForeign(knex, name, columns);
  const statements = knex.schema
    .createTable(name, (table) => {
      if (!isSqlite(knex)) {
        table.engine('InnoDB');
        table.charset('utf8mb4');
        table.collate('utf8mb4_bin');
      }
      addKeys(table);
      for (const [kind, list] of Object.entries(columns) as [keyof typeof KINDS, string][]) {
        for (const column of list.split(/\s+/)) {
          KINDS[kind](table, column.replace('?', ''))[column.endsWith('?') ? 'nullable' : 'notNullable']();
        }
      }
    })
    .toSQL() as unknown as { sql: string }[];
  for (const { sql } of statements) {
    // Without a rowid, SQLite keeps an account's rows together and in order, as InnoDB does.
    const lacksRowid = isSqlite(knex) && name in TABLES && sql.startsWith('create table');
    await unlessDone(knex.raw(lacksRowid ? `${sql} without rowid` : sql));
  }
}

export async function createTables(knex: Knex): Promise<void> {
  await create(knex, 'health_checks', { long: 'padding' }, (table) => table.integer('id').primary());
  await create(knex, 'accounts', ACCOUNT_COLUMNS, (table) => {
    table.increments('id');
    for (const key of ['api_id', 'secret_digest', 'public_key']) table.unique([key]);
  });

  for (const [name, { indexes = [], unique = [], ...columns }] of Object.entries(TABLES)) {
    await create(knex, name, columns, (table) => {
      table.integer('account_id').notNullable();
      table.integer('id').notNullable();
      table.primary(['account_id', 'id']);
      for (const index of unique) table.unique(['account_id', ...namesIn(index)]);
      for (const index of indexes) {
        const sparse = /(\w+)\?/.exec(index)?.[1];
        const options = isSqlite(knex) && sparse ? { predicate: knex.whereNotNull(sparse) } : {};
        table.index(['account_id', ...namesIn(index)], undefined, options);
      }
    });
  }
  if (isSqlite(knex)) await describeToSqlite(knex);
}
