import { z } from 'zod';
import { formatShort } from '../../figure/numbers.ts';
import { sigmfPaths } from '../../formats/sigmf-writer.ts';
import type { ModulationName } from '../../phy/link-settings.ts';
import { RECEIVERS } from '../../phy/receivers/table.ts';
import type { KeptVerdict } from '../../store/kept-blocks.ts';
import type { PointCounts } from '../../store/records.ts';
import type { BlockInspection, InspectionJob } from '../block/inspection.ts';
import { keptWork, saveBlock } from '../block/kept-work.ts';
import { shortLabel, slotsOf } from '../compare/comparison.ts';
import { checkOutput } from '../output-check.ts';
import { Thread } from '../thread.ts';
import type { DeskContext } from './desk.ts';
import { filePath, request, runNumber } from './request.ts';
import { labelsBySlot } from './setup.ts';

/** A run's kept blocks, with what is needed to show them. */
export interface KeptList {
  run: number;
  running: boolean;
  /** `step` is what the receiver iterates: "layer" or "round". */
  receivers: { name: string; slot: number; step: string }[];
  /** Each point in words. */
  points: string[];
  /** Per point: whether it came from a radio whose antennas' phases were unknown. */
  uncalibrated: boolean[];
  blocks: KeptVerdict[];
  rxAntennas: number;
  modulations: ModulationName[];
}

export interface OpenedBlock extends BlockInspection, KeptVerdict {
  run: number;
  /** Whether every receiver decided as it had in the run. */
  reproduced: boolean;
}

const place = z.strictObject({ run: runNumber, point: z.int().min(0), block: z.int().min(0) });

function pointName({ setting, snrDb }: PointCounts): string {
  if (setting) return `${formatShort(setting.readBack ?? setting.asked)} ${setting.unit} ${setting.quantity}`;
  return snrDb === null ? 'SNR unknown' : `${formatShort(snrDb)} dB`;
}

/** Decodes blocks again on a thread, which exists from the first that is opened. */
class Inspector {
  #thread?: Thread<InspectionJob, BlockInspection>;

  async inspect(job: InspectionJob): Promise<BlockInspection> {
    try {
      return await (this.#thread ??= new Thread('inspection', undefined)).ask(job);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.#thread?.close();
    this.#thread = undefined;
  }
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function blockRequests(context: DeskContext) {
  const inspector = new Inspector();
  context.closers.push(() => inspector.close());
  return {
    keptBlocks: request(z.strictObject({ run: runNumber }), ({ run }): KeptList => {
      const blocks = context.log().keptBlocks(run);
      const { status, receivers, experiment, points } = context.log().read(run);
      const [slots] = slotsOf([receivers], labelsBySlot(context.topics.get('setup')));
      const { rxAntennas, users } = experiment.link.settings;
      return {
        ...{ run, running: status === 'running', points: points.map(pointName), blocks, rxAntennas },
        uncalibrated: points.map(({ radio }) =>
          ['uncalibrated', 'measuring'].includes(radio?.calibration.state ?? ''),
        ),
        receivers: experiment.receivers.map(({ label, name }, index) => ({
          name: shortLabel(label),
          slot: slots[index],
          step: RECEIVERS[name]?.keys.includes('layers') ? 'layer' : 'round',
        })),
        modulations: [...new Set(users.map(({ modulation }) => modulation))],
      };
    }),
    openBlock: request(place, async ({ run, point, block }): Promise<OpenedBlock> => {
      const stored = context.log().read(run);
      const kept = context.log().keptBlock(run, point, block);
      const { link, receivers: plans } = stored.experiment;
      const inspection = await inspector.inspect({ link, plans, work: keptWork(stored, kept) });
      const reproduced = inspection.receivers.every(({ verdicts }, receiver) =>
        verdicts.every(({ error }, user) => Number(error) === kept.errors[receiver][user]),
      );
      return { ...inspection, run, point, block, errors: kept.errors, reproduced };
    }),
    saveBlock: request(place.extend({ path: filePath }), ({ run, point, block, path }) => {
      const log = context.log();
      checkOutput(sigmfPaths(path).meta, true, [log.path]);
      return saveBlock(log.read(run), log.keptBlock(run, point, block), path);
    }),
  };
}
