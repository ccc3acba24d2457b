import { randomBytes } from 'node:crypto';
import mysql from 'mysql2/promise';
import { reachMysql } from '../dist/src/store/mysql-url.js';
import { measureShares } from './throughput.mjs';

const TARGETS = { Recur: 0.1, GetRecurring: 0.25, 'Payments in a clock move': 0.6 };

/** The URL's own database is never touched: the benchmark makes one beside it, and drops that. */
export async function mariadb() {
  const address = process.env.RECEIVEPAY_TEST_MYSQL;
  if (!address) return console.log('Skipped. To include it, set RECEIVEPAY_TEST_MYSQL=mysql://root@127.0.0.1/test.');

  const { options } = await reachMysql(address);
  const ask = async (sql, values) => {
    const connection = await mysql.createConnection(options);
    return (await connection.query(sql, values).finally(() => connection.end()))[0];
  };
  const [{ version, flush }] = await ask('select version() as version, @@innodb_flush_log_at_trx_commit as flush');
  const name = `${options.database}_bench_${randomBytes(4).toString('hex')}`;
  console.log(`${version} with innodb_flush_log_at_trx_commit=${flush}, in the database ${name}`);

  await ask('create database ??', [name]);
  try {
    await measureShares(Object.assign(new URL(address), { pathname: name }).href, TARGETS, ' on MariaDB');
  } finally {
    await ask('drop database ??', [name]);
  }
}
