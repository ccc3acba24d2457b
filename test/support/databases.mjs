import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import mysql from 'mysql2/promise';

export const MYSQL_URL = process.env.RECEIVEPAY_TEST_MYSQL || undefined;

const folders = [];
const mysqlNames = [];

/** A folder that is removed when the tests end. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'receivepay-test-')));
  return folders.at(-1);
}

export async function queryMysql(url, sql, values) {
  const connection = await mysql.createConnection(url);
  try {
    return (await connection.query(sql, values))[0];
  } finally {
    await connection.end();
  }
}

/** The URL's own database is never touched: each caller gets a new one beside it. */
async function newMysqlDatabase() {
  const url = new URL(MYSQL_URL);
  mysqlNames.push(`${url.pathname.slice(1) || 'receivepay'}_${randomBytes(4).toString('hex')}`);
  await queryMysql(MYSQL_URL, 'create database ??', [mysqlNames.at(-1)]);
  url.pathname = mysqlNames.at(-1);
  return url.href;
}

/** `create()` resolves to an empty database, as `--database` takes it. */
export const SQLITE = { name: 'SQLite', create: async () => join(scratchFolder(), 'test.sqlite') };
export const MARIADB = MYSQL_URL && { name: 'MariaDB', create: newMysqlDatabase };
export const DATABASES = MARIADB ? [SQLITE, MARIADB] : [SQLITE];

export async function removeScratch() {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
  for (const name of mysqlNames.splice(0)) await queryMysql(MYSQL_URL, 'drop database ??', [name]);
}
