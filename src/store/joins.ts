import type { Knex } from 'knex';
import type { Table } from './table.js';

/** Joins the row that `foreignKey` (`table.column`) names, within the same account. */
export function joinOn(query: Knex.QueryBuilder, table: Table, foreignKey: string): Knex.QueryBuilder {
  const [owner] = foreignKey.split('.');
  return query.leftJoin(table.name, {
    [`${table.name}.account_id`]: `${owner}.account_id`,
    [`${table.name}.id`]: foreignKey,
  });
}

/** The other way round: joins the row whose `foreignKey` names a row of `owner`. */
export const joinBack = (query: Knex.QueryBuilder, table: Table, foreignKey: string, owner: Table): Knex.QueryBuilder =>
  query.leftJoin(table.name, {
    [`${table.name}.account_id`]: `${owner.name}.account_id`,
    [`${table.name}.${foreignKey}`]: `${owner.name}.id`,
  });
