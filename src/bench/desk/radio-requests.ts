import { existsSync } from 'node:fs';
import { z } from 'zod';
import { sigmfPaths } from '../../formats/sigmf-writer.ts';
import { InputError } from '../../phy/input-error.ts';
import { listRadios } from '../../sources/radio/list-radios.ts';
import { checkOutput } from '../output-check.ts';
import type { DeskContext } from './desk.ts';
import type { LiveRun } from './live-run.ts';
import { radioFields, withRadioChanges } from './radio-setup.ts';
import { withoutRecording } from './recording-setup.ts';
import { filePath, noInput, request } from './request.ts';
import { type Setup, sourceKind } from './setup.ts';
import type { SweepRun } from './sweep-run.ts';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function radioRequests(context: DeskContext, live: LiveRun, sweep: SweepRun) {
  const { topics } = context;

  function change(setup: Setup, isAnotherSource: boolean): void {
    const { transmit } = topics.get('setup').radio;
    if (transmit && !setup.radio.transmit && sweep.transmits) sweep.stop();
    if (isAnotherSource) live.stop();
    topics.publish('setup', setup);
    live.followSetup();
    if (isAnotherSource) live.runIfSimulated();
  }

  return {
    chooseSource: request(z.strictObject({ source: z.enum(['simulator', 'radio']) }), ({ source }) => {
      const setup = withoutRecording(topics.get('setup'));
      change({ ...setup, onRadio: source === 'radio' }, true);
      context.recordings.close();
    }),
    setRadio: request(radioFields.partial(), (changes) => {
      const setup = topics.get('setup');
      const radio = withRadioChanges(setup.radio, changes);
      change({ ...setup, radio }, radio.kind !== setup.radio.kind);
    }),
    /** Asks only the driver that the device string names, if it names one. */
    findRadios: request(noInput, () =>
      listRadios(/(?:^|,)\s*(driver\s*=[^,]+)/.exec(topics.get('setup').radio.device)?.[1]),
    ),
    /** The user has agreed to replace the metadata, and so the samples that go with it. */
    record: request(z.strictObject({ path: filePath }), ({ path }) => {
      const setup = topics.get('setup');
      if (sourceKind(setup) !== 'radio') throw new InputError('Choose a radio as the source first.');
      const { meta, data } = sigmfPaths(path);
      if (existsSync(data) && !existsSync(meta)) throw new InputError(`${data} exists: choose another name.`);
      for (const file of [meta, data]) checkOutput(file, true, [setup.link.name, context.log().path]);
      live.record(meta);
    }),
    calibrate: request(noInput, () => live.calibrate()),
  };
}
