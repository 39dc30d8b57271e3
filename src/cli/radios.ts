import type { Command } from 'commander';
import { type RadioListing, listRadios } from '../sources/radio/list-radios.ts';
import { type Column, formatTable, printJson, printWarning } from './table.ts';

const COLUMNS: Column<Pick<RadioListing['radios'][number], 'radio' | 'label'>>[] = [
  { title: '--radio', cell: (row) => row.radio, text: true },
  { title: 'Description', cell: (row) => row.label, text: true },
];

const ALWAYS_THERE = [
  { radio: 'simulated', label: "The link's own signal, through a front end with adjustable flaws" },
  { radio: 'zmq=tcp://HOST:PORT', label: 'A ZMQ PUB or PUSH sink of GNU Radio' },
];

async function radios(args: string | undefined, { json }: { json?: boolean }): Promise<void> {
  const listing = await listRadios(args);
  if (json) printJson(listing);
  else console.log(formatTable(COLUMNS, [...listing.radios, ...ALWAYS_THERE]));
  if (listing.advice) printWarning(listing.advice);
}

export function registerRadios(program: Command): void {
  program
    .command('radios')
    .description('list the radios that SoapySDR finds')
    .argument('[args]', 'such as driver=uhd; without it every driver looks, some of them on the network')
    .option('--json', 'print one JSON document')
    .action(radios);
}
