export function progress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export const figure = (value: number): string =>
  value.toLocaleString('en', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });

export const times = (ratio: number): string => `${ratio.toFixed(2)}×`;

/** Prints the head of a Markdown table, and gives a function that prints each row as soon as it is measured. */
export function table(...head: string[]): (...cells: string[]) => void {
  const row = (...cells: string[]) => {
    progress('');
    console.log(`| ${cells.join(' | ')} |`);
  };
  progress('');
  console.log();
  row(...head);
  row(...head.map(() => '---'));
  return row;
}
