import { InputError } from '../phy/input-error.ts';
import type { AttenuatorProfile, AttenuatorSettings } from '../store/sweep-records.ts';
import { loadProfile } from './profile-file.ts';
import { TERMINATORS } from './profile-schema.ts';
import { type SerialLine, converse } from './serial-line.ts';
import { type Stepper, checkOnScale } from './stepper.ts';
import { fillCommand, hasField, replyMatcher } from './templates.ts';

function checkValue(dB: number, { minDb, maxDb, stepDb }: AttenuatorProfile): void {
  checkOnScale(dB, 'attenuation', { min: minDb, max: maxDb, step: stepDb }, 'the attenuator');
}

function chosenChannels(profile: AttenuatorProfile, chosen?: number[]): number[] {
  const all = Array.from({ length: profile.channels }, (_, index) => index + 1);
  if (!chosen) return all;
  const stray = chosen.find((channel) => !all.includes(channel));
  if (stray !== undefined || chosen.length === 0) {
    const range = all.length === 1 ? 'only channel 1' : `channels 1 to ${all.length}`;
    throw new InputError(`The attenuator has ${range}, not ${stray ?? 'none'}.`);
  }
  const channels = all.filter((channel) => chosen.includes(channel));
  if (channels.length < all.length && !hasField(profile.set.send, 'channel')) {
    throw new InputError('This profile sets all channels at once, so they cannot be chosen.');
  }
  return channels;
}

/** Opens no port. Gives the settings with the profile's content in them. */
export function checkAttenuator(settings: AttenuatorSettings, values: number[]): AttenuatorSettings {
  const profile = loadProfile(settings.profile);
  if (settings.ports.length === 0) throw new InputError('Name the serial port of the attenuator.');
  chosenChannels(profile, settings.channels);
  for (const dB of values) checkValue(dB, profile);
  const profileName = typeof settings.profile === 'string' ? settings.profile : settings.profileName;
  return { ...settings, profile, profileName };
}

/** Readings may have fewer decimals than the step, but are never nearer to another step. */
function agrees(reading: number, asked: number, { stepDb }: AttenuatorProfile): boolean {
  return Math.abs(reading - asked) < 0.45 * stepDb;
}

/** The chosen channels of one device. */
class Unit {
  readonly line: SerialLine;
  private readonly profile: AttenuatorProfile;
  private readonly channels: number[];

  constructor(line: SerialLine, profile: AttenuatorProfile, channels: number[]) {
    this.line = line;
    this.profile = profile;
    this.channels = channels;
  }

  async identify(): Promise<string | undefined> {
    if (!this.profile.identify) return undefined;
    const { send, reply } = this.profile.identify;
    const match = replyMatcher(reply);
    return this.line.ask(send, reply, (line) => match(line) && line);
  }

  async set(dB: number): Promise<void> {
    const { send, reply } = this.profile.set;
    for (const channel of hasField(send, 'channel') ? this.channels : [undefined]) {
      const command = fillCommand(send, { channel, dB });
      if (!reply) {
        await this.line.send(command);
        continue;
      }
      const match = replyMatcher(reply);
      const confirmed = await this.line.ask(command, reply, (line) => {
        const fields = match(line);
        return channel && fields?.channel !== undefined && fields.channel !== channel ? undefined : fields;
      });
      if (!agrees(confirmed.dB ?? dB, dB, this.profile)) {
        throw this.line.fail(`was set to ${dB} dB, but confirmed ${confirmed.dB} dB.`);
      }
    }
  }

  async read(): Promise<number[]> {
    if (!this.profile.read) return this.identify().then(() => []);
    const { send, reply } = this.profile.read;
    const match = replyMatcher(reply);
    const groups = hasField(send, 'channel') ? this.channels.map((channel) => [channel]) : [this.channels];
    const readings: number[] = [];
    for (const group of groups) {
      const found = new Map<number, number>();
      const collect = (line: string): number[] | undefined => {
        const { channel = group[0], dB } = match(line) ?? {};
        if (dB !== undefined) found.set(channel, dB);
        const values = group.flatMap((wanted) => found.get(wanted) ?? []);
        return values.length === group.length ? values : undefined;
      };
      const expected = group.length > 1 ? `${reply} for channels ${group.join(', ')}` : reply;
      readings.push(...(await this.line.ask(fillCommand(send, { channel: group[0] }), expected, collect)));
    }
    return readings;
  }
}

/** Makes sure that each device answers, and changes nothing. Closing leaves the attenuation as it is. */
export async function openAttenuator(settings: AttenuatorSettings): Promise<Stepper> {
  const profile = loadProfile(settings.profile);
  const channels = chosenChannels(profile, settings.channels);
  const refusals = profile.errors.map(replyMatcher);
  const line = {
    device: 'attenuator',
    baud: settings.baud ?? profile.baud,
    terminator: TERMINATORS[profile.terminator],
    delayMs: profile.delayMs,
    timeoutMs: profile.timeoutMs,
    mayEcho: true,
    isRefusal: (text: string) => refusals.some((match) => match(text)),
  };
  const units: Unit[] = [];
  const identities: (string | undefined)[] = [];
  const close = async (): Promise<void> => void (await Promise.all(units.map((unit) => unit.line.close())));
  try {
    for (const port of settings.ports) {
      await converse({ ...line, port }, async (opened) => {
        const unit = new Unit(opened, profile, channels);
        identities.push(await unit.identify());
        await unit.read();
        units.push(unit);
      });
    }
  } catch (error) {
    await close();
    throw error;
  }
  return {
    name: `The attenuator on ${settings.ports.join(' and ')}`,
    identity: identities.filter(Boolean).join('; ') || undefined,
    async set(dB) {
      checkValue(dB, profile);
      await Promise.all(units.map((unit) => unit.set(dB)));
    },
    read: async () => (await Promise.all(units.map((unit) => unit.read()))).flat(),
    agrees: (reading, asked) => agrees(reading, asked, profile),
    close,
  };
}
