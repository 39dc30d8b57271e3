import type { Recording } from '../../formats/recording.ts';
import { linkFromMetadata } from '../../formats/sigmf-link.ts';
import { airSettings } from '../../phy/air/cycle.ts';
import { describeNoBurst } from '../../phy/air/diagnosis/no-burst.ts';
import { Framer } from '../../phy/air/framer.ts';
import type { AirFault, AirStatus, FaultKind } from '../../phy/air/status.ts';
import { InputError } from '../../phy/input-error.ts';
import type { AirSettings } from '../../phy/link-settings.ts';
import type { Link } from '../../phy/link.ts';
import type { RecordingSettings } from '../../store/records.ts';
import type { BlockSource, Reading } from '../block-source.ts';
import { AirReadings } from './readings.ts';

/** Complex values read at a time. */
const CHUNK_VALUES = 2 ** 15;
/** The status is worked out after so many chunks, or so many bursts: before a passing fault is forgotten. */
const [STATUS_CHUNKS, STATUS_BURSTS] = [64, 48];

/** The link with its air settings, or else with those that the recording carries. Undefined: it is block-aligned. */
export function linkOnAir(link: Link, recording: Recording, name: string): Link | undefined {
  const { content } = link;
  const air = content.settings.air ?? linkFromMetadata(recording.metadata, name)?.settings.air;
  return air && { ...link, content: { ...content, settings: { ...content.settings, air } } };
}

/** The blocks of a recording in the air interface. */
export class CaptureSource implements BlockSource {
  readonly warnings: readonly string[];
  /** Its faults are all that the recording has shown so far. */
  private air: AirStatus;
  private readonly settings: AirSettings;
  private readonly recording: Recording;
  private readonly framer: Framer;
  private readonly readings: AirReadings;
  private readonly faults = new Map<FaultKind, AirFault>();
  private position = 0;
  private nextGap = 0;
  private ended = false;
  private sinceStatus = { chunks: 0, bursts: 0 };

  /** Reads up to the first burst, so that a recording without one is refused before a run begins. */
  constructor(link: Link, settings: RecordingSettings, recording: Recording) {
    const name = settings.files.join(', ');
    checkFit(link, settings, recording, name);
    this.recording = recording;
    this.settings = airSettings(link);
    this.warnings = recording.warnings;
    this.readings = new AirReadings(link);
    const { sampleRate, centreFrequency, metadata } = recording;
    const swapIq = settings.swapIq ?? metadata?.['jcdd:swap_iq'] === true;
    this.framer = new Framer(link, { sampleRate, centreFrequency, swapIq });
    this.air = this.framer.status();
    while (!this.ended && this.readings.isEmpty) this.readChunk();
    if (this.readings.isEmpty) {
      throw new InputError(
        `No burst of link ${link.content.name} was found in ${name}. ${describeNoBurst(this.air, link)}`,
      );
    }
    // What kept the start of the recording from locking has passed.
    if (!this.ended) this.faults.clear();
    this.updateStatus();
  }

  get capture(): BlockSource['capture'] {
    return { settings: this.settings, status: this.air, progress: this.position / this.recording.samples };
  }

  read(most: number): Reading | undefined {
    const { readings } = this;
    for (let chunks = 0; !this.ended && readings.ready < most; chunks++) {
      if (chunks >= STATUS_CHUNKS && !readings.isEmpty) break;
      this.readChunk();
    }
    return readings.take(most);
  }

  close(): void {
    this.recording.close();
  }

  private readChunk(): void {
    const { recording, framer } = this;
    const gap = recording.gaps.at(this.nextGap);
    const count = Math.min(
      Math.ceil(CHUNK_VALUES / recording.channels),
      (gap?.at ?? Infinity) - this.position,
      recording.samples - this.position,
    );
    const bursts = count > 0 ? framer.push(recording.read(this.position, count)) : [];
    this.position += count;
    this.ended = this.position === recording.samples;
    if (this.ended) {
      bursts.push(...framer.flush());
    } else if (this.position === gap?.at) {
      bursts.push(...(gap.estimated ? framer.gap(undefined, gap.samples) : framer.gap(gap.samples)));
      this.nextGap++;
    }
    this.readings.add(bursts);
    const { sinceStatus } = this;
    sinceStatus.bursts += bursts.length;
    if (this.ended || ++sinceStatus.chunks >= STATUS_CHUNKS || sinceStatus.bursts >= STATUS_BURSTS)
      this.updateStatus();
  }

  private updateStatus(): void {
    const status = this.framer.status();
    for (const fault of status.faults) this.faults.set(fault.kind, fault);
    this.air = { ...status, faults: [...this.faults.values()] };
    this.sinceStatus = { chunks: 0, bursts: 0 };
  }
}

function checkFit(
  link: Link,
  { truth, noiseVariance }: RecordingSettings,
  recording: Recording,
  name: string,
): void {
  const because = `${name} is read as an air capture`;
  if (truth !== undefined) {
    throw new InputError(
      `Leave the truth file out: ${because}, so the bits sent are known from the link's cycle.`,
    );
  }
  if (noiseVariance !== undefined) {
    throw new InputError(
      `Leave the noise variance out: ${because}, so each antenna's noise is measured on the bursts.`,
    );
  }
  if (recording.samples === 0) throw new InputError(`The recording ${name} holds no samples.`);
}
