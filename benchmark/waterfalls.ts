// The SNR at which each receiver reaches BLER 1e-2 on the paper's six links, from two points of 100 errors.
import { join } from 'node:path';
import { Bench } from '../src/library.ts';
import { folder } from './support/command.ts';

const TARGET = 0.01;
/** Per link: the network, the step in dB, and for each receiver where the search starts. */
const LINKS: [link: string, network: string, stepDb: number, fromDb: number[]][] = [
  ['iid-qpsk', 'jcddnet-g,layers=300', 0.5, [4, 3.5, 3, 2]],
  ['correlated-qpsk', 'jcddnet-g,layers=300', 0.5, [6, 5, 4.5, 3.5]],
  ['iid-16qam', 'jcddnet-g,layers=500', 0.5, [10, 9.5, 9.5, 8]],
  ['correlated-16qam', 'jcddnet-g,layers=500', 0.5, [13.5, 12.5, 11.5, 10]],
  ['clustered-qpsk', 'jcddnet-s,layers=300', 1, [17, 13, 11, 9]],
  ['clustered-16qam', 'jcddnet-s,layers=500', 2, [30, 22, 22, 20]],
];

const bench = new Bench(join(folder, 'log.sqlite'));

async function measure(link: string, receiver: string, snrDb: number) {
  const source = { kind: 'simulator' as const, snrDb: [snrDb], seed: 1 };
  const { points } = await bench.start({
    link,
    receivers: [receiver],
    source,
    stop: { errors: 100, blocks: 50_000 },
  }).result;
  const { bler, blockErrors, undetectedErrors } = points[0].results[0];
  return { snrDb, bler: bler ?? NaN, blockErrors, undetected: undetectedErrors ?? NaN };
}

async function crossing(link: string, receiver: string, fromDb: number, stepDb: number): Promise<string> {
  let last = await measure(link, receiver, fromDb);
  const step = last.bler > TARGET ? stepDb : -stepDb;
  for (let steps = 0; steps < 8; steps++) {
    const next = await measure(link, receiver, last.snrDb + step);
    if (next.bler > TARGET !== last.bler > TARGET) {
      const snrDb = last.snrDb + (step * Math.log(last.bler / TARGET)) / Math.log(last.bler / next.bler);
      const share = (last.undetected + next.undetected) / (last.blockErrors + next.blockErrors);
      return `${snrDb.toFixed(1)} (${(100 * share).toFixed(0)}%)`;
    }
    last = next;
  }
  return `beyond ${last.snrDb}`;
}

console.log('SNR in dB, and the share of errors that went undetected\n');
console.log('| Link | mmse-icdd | map-icdd | JCDDNet | jcdd-mp |\n| - | - | - | - | - |');
for (const [link, network, stepDb, fromDb] of LINKS) {
  const cells = [link];
  for (const [i, receiver] of ['mmse-icdd', 'map-icdd', network, 'jcdd-mp'].entries())
    cells.push(await crossing(link, receiver, fromDb[i], stepDb));
  console.log(`| ${cells.join(' | ')} |`);
}
await bench.close();
