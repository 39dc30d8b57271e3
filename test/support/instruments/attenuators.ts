import { ATTENUATOR_MODELS } from './attenuator-models.ts';
import { type Terminal, plugIn } from './terminal.ts';

export type Attenuator = Terminal & { levels: number[] };

/** `onChange` hears of a new setting before the bench does. */
export async function plugInAttenuator(
  name: string,
  onChange?: (levels: number[]) => void,
): Promise<Attenuator> {
  const { terminator, channels, answer } = ATTENUATOR_MODELS[name];
  const levels = new Array<number>(channels).fill(0);
  const terminal = await plugIn(terminator, (command) => {
    const before = levels.join();
    const reply = answer(command, levels);
    if (levels.join() !== before) onChange?.(levels);
    return reply;
  });
  return Object.assign(terminal, { levels });
}
