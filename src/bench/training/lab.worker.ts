import { workerData } from 'node:worker_threads';
import { drawFrom } from '../../phy/channels/measured.ts';
import { channelModel } from '../../phy/channels/table.ts';
import { buildLink } from '../../phy/link.ts';
import { jcddReceiver } from '../../phy/receivers/jcdd.ts';
import { createReceiver, probePlan } from '../../phy/receivers/table.ts';
import { PARAMETERS } from '../../phy/receivers/weights.ts';
import { Simulator } from '../../sources/simulator.ts';
import { mark } from '../scoring.ts';
import { serve } from '../thread.ts';
import type { Answers, Candidate, Job, LabSetup, Packed, Slope, Supply, Verdict } from './lab-jobs.ts';
import { LOW_SNR_EVERY, exampleAt } from './lab-jobs.ts';

const BASELINE = probePlan(3);

serve<Job, Answers[Job['kind']][]>(() => {
  const setup = workerData as LabSetup;
  const link = buildLink(setup.link);
  const network = jcddReceiver(link, setup.network, 'unfolded');
  const baseline = createReceiver(link, BASELINE);
  const simulators: Partial<Record<Supply['purpose'], Simulator>> = {};

  function draw({ purpose, seed, snrDb, lowSnrDb }: Supply, first: number, count: number): Packed {
    if (!simulators[purpose]) {
      const channels = setup.channels?.[purpose === 'validation' ? 'validation' : 'training'];
      const model = { ...channelModel(link), ...(channels && { draw: drawFrom(channels) }) };
      simulators[purpose] = new Simulator(link, purpose, model);
    }
    const blocks = simulators[purpose].draw(seed, snrDb, first, count);
    for (let i = 0; lowSnrDb !== undefined && i < count; i++) {
      if ((first + i) % LOW_SNR_EVERY !== 0) continue;
      const { samples, noiseVariances, codewords } = simulators[purpose].draw(seed, lowSnrDb, first + i, 1);
      blocks.samples.set(samples, i * samples.length);
      blocks.noiseVariances.set(noiseVariances, i);
      blocks.codewords.set(codewords, i * codewords.length);
    }
    return blocks;
  }

  function decode(candidate: Candidate, blocks: Packed): Verdict[] {
    const { count, samples, noiseVariances } = blocks;
    if (candidate !== 'baseline') network.kernel.setLayers(candidate);
    const receiver = candidate === 'baseline' ? baseline : network;
    const marks = mark(link, blocks, receiver.decode({ count, samples, noiseVariances }));
    const users = link.users.length;
    const total = (values: ArrayLike<number>, index: number): number =>
      link.users.reduce((sum, _, user) => sum + values[index * users + user], 0);
    return Array.from({ length: count }, (_, i) => ({
      blockErrors: total(marks.errors, i),
      bitErrors: total(marks.bitErrors, i),
      iterations: marks.iterations[i],
      stopped: total(marks.parityOk, i) === users,
    }));
  }

  function slopes({ blocks, table, loss }: Job & { kind: 'gradient' }): Slope[] {
    const size = table.length - loss.firstLayer * PARAMETERS.length;
    const losses = new Float32Array(blocks.count);
    const gradients = new Float32Array(blocks.count * size);
    network.kernel.setLayers(table);
    network.kernel.gradient(blocks.samples, blocks.noiseVariances, blocks.codewords, loss, losses, gradients);
    return Array.from(losses, (value, i) => ({
      loss: value,
      gradient: gradients.subarray(i * size, (i + 1) * size),
    }));
  }

  return {
    answer(job) {
      if (job.kind === 'gradient') return slopes(job);
      if (job.kind === 'decode') return decode(job.candidate, job.blocks);
      const blocks = draw(job.supply, job.first, job.count);
      if (job.kind === 'draw') return Array.from({ length: job.count }, (_, i) => exampleAt(blocks, i));
      return decode(job.candidate, blocks).map((verdict, i) => {
        const kept = verdict.stopped ? verdict.iterations >= job.keepFrom : job.keepFrom < Infinity;
        return kept ? { ...verdict, example: exampleAt(blocks, i) } : verdict;
      });
    },
  };
});
