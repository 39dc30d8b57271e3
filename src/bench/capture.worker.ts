import { workerData } from 'node:worker_threads';
import { buildLink } from '../phy/link.ts';
import { openSource } from '../sources/table.ts';
import type { CaptureReply, CaptureSetup } from './feed.ts';
import { serve } from './thread.ts';
import { buffersOf } from './work.ts';

serve<number, CaptureReply>(async () => {
  const { link, settings, loan } = workerData as CaptureSetup;
  const source = await openSource(buildLink(link), settings, loan);
  return {
    answer: async (most) => ({
      transmissions: source.transmissions,
      warnings: source.warnings,
      reading: most > 0 ? await source.read(most) : undefined,
      capture: source.capture,
    }),
    buffersOf: ({ reading }) => (reading ? buffersOf(reading.batch) : []),
    close: () => source.close(),
  };
});
