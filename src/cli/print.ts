/** Text from a server could hold a terminal's escape codes. */
export const printable = (value: unknown): string => String(value).replace(/\p{Cc}/gu, ' ');

/** Rows as aligned columns. */
export function printTable(rows: unknown[][]): void {
  const cells = rows.map((row) => row.map(printable));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  for (const row of cells)
    console.log(
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    );
}

export const printJson = (value: unknown): void => console.log(JSON.stringify(value, null, 2));

/** A flat record, as JSON or as one field a line. */
export function printRecord(record: object, { json }: { json?: boolean }): void {
  if (json) printJson(record);
  else printTable(Object.entries(record));
}
