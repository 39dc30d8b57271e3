/** Control characters from a file or a log must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

export interface Column<Row> {
  title: string;
  cell: (row: Row) => string | number;
  /** Text goes on the left; everything else on the right. */
  text?: boolean;
}

export function formatTable<Row>(columns: Column<Row>[], rows: Row[]): string {
  const lines = [
    columns.map(({ title }) => title),
    ...rows.map((row) => columns.map(({ cell }) => printable(String(cell(row))))),
  ];
  const widths = columns.map((_, i) => lines.reduce((width, line) => Math.max(width, line[i].length), 0));
  const pad = (cell: string, i: number): string =>
    columns[i].text ? cell.padEnd(widths[i]) : cell.padStart(widths[i]);
  return lines.map((line) => line.map(pad).join('  ').trimEnd()).join('\n');
}

export function printJson(document: unknown): void {
  console.log(JSON.stringify(document, null, 2));
}

export function printWarning(warning: string): void {
  console.error(`Warning: ${printable(warning)}`);
}
