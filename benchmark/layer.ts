// JCDDNet's time over the layers that it runs, on each instruction set and in the float64 version.
import { supportedInstructionSets } from '../src/phy/kernels.ts';
import { parameterAt } from '../src/phy/receivers/weights.ts';
import { Simulator } from '../src/sources/simulator.ts';
import { blockOf } from '../test/reference/block.ts';
import { Jcdd, layersFrom } from '../test/reference/jcdd.ts';
import { receiverOf } from '../test/support/receivers.ts';
import { WEIGHTS_USED, cpuMicros, paperLink, threeFigures, timeReceiver } from './support/receiver-time.ts';

const LAYERS = 100;
const KERNEL_BLOCKS = 3000;
const FLOAT64_BLOCKS = 30;

console.log(`QPSK, at most ${LAYERS} layers, ${WEIGHTS_USED}, one thread`);
for (const [id, snrDb] of [
  ['qpsk-iid', 1],
  ['qpsk-mm', 12],
] as const) {
  const { name, link, weights } = await paperLink(id);
  const network = new Jcdd(link, { sparse: weights.receiver === 'jcddnet-s', unfolded: true });
  const layers = layersFrom(LAYERS, (key, layer) => parameterAt(weights.layers, key, layer));
  const batch = new Simulator(link).draw(1, snrDb, 0, FLOAT64_BLOCKS);
  const layersRun = (block: number) =>
    network.decode(blockOf(link, batch, block), layers).softBits.length - 1;
  // The first blocks let the compiler warm up.
  for (const block of [0, 1, 2]) layersRun(block);
  let total = 0;
  const micros = cpuMicros(() => {
    for (let block = 0; block < batch.count; block++) total += layersRun(block);
  });

  const row = (version: string, blocks: number, perBlock: number, perIteration: number) => ({
    version,
    blocks,
    'layers a block': threeFigures(perBlock / perIteration),
    'µs a layer': threeFigures(perIteration),
    'times float64': threeFigures(micros / total / perIteration),
  });
  console.log(`${weights.receiver} on ${name}, ${link.rxAntennas}×${link.txAntennas}, ${snrDb} dB`);
  console.table([
    row('float64', batch.count, micros / batch.count, micros / total),
    ...supportedInstructionSets().map((set) => {
      const receiver = receiverOf(link, `${weights.receiver},layers=${LAYERS}`, weights.layers, set);
      const { perBlock, perIteration } = timeReceiver(link, receiver, snrDb, KERNEL_BLOCKS);
      return row(set, KERNEL_BLOCKS, perBlock, perIteration);
    }),
  ]);
}
