// Each model's command set is written out here, apart from the shipped profile that it tests.

interface Model {
  terminator: string;
  channels: number;
  /** `levels` is in dB by channel, and is changed in place. */
  answer(command: string, levels: number[]): string | undefined;
}

const adaura = (channels: number): Model => ({
  terminator: '',
  channels,
  answer(command, levels) {
    const reply = (...lines: string[]) => [command, '', '# Adaura', ...lines, '--------', ''].join('\n');
    const [, channel, dB] = /^set ([1-4]) (\d+(?:\.\d\d?)?)$/.exec(command) ?? [];
    if (dB && Number(channel) <= channels) {
      levels[Number(channel) - 1] = Number(dB);
      return reply(`Channel ${channel} successfully set to ${Number(dB).toFixed(2)}`);
    }
    if (command === 'status')
      return reply(...levels.map((level, i) => `Channel ${i + 1}: ${level.toFixed(2)}`));
    if (command === 'info') return reply('Model: AD-USB emulator', 'SN: 1', 'FW Ver: 1.0', 'DHCP: off');
    return reply('Invalid command.');
  },
});

const dc6ghz = (digits: number): Model => ({
  terminator: '\r\n',
  channels: 1,
  answer(command, levels) {
    if (command === 'READ') return `ATT = -${levels[0].toFixed(2)}\r\n`;
    if (!new RegExp(`^att-\\d{${digits}}\\.\\d\\d$`).test(command)) return undefined;
    levels[0] = Number(command.slice(4));
    return 'attOK\r\n';
  },
});

export const ATTENUATOR_MODELS: Record<string, Model> = {
  'adaura-1': adaura(1),
  'adaura-4': adaura(4),
  'att-6000': {
    terminator: '\n',
    channels: 1,
    answer(command, levels) {
      if (/^wv0\d{4}$/.test(command)) levels[0] = Number(command.slice(3)) / 100;
      return command === 'rid' ? 'ATT-6000\n' : undefined;
    },
  },
  'dc-6ghz-30': dc6ghz(2),
  'dc-6ghz-90': dc6ghz(3),
  jfw: {
    terminator: '\r',
    channels: 4,
    answer(command, levels) {
      const [word, channel, dB] = command.split(' ');
      if (word === 'SA') levels[Number(channel) - 1] = Number(dB);
      return word === 'RA' ? `Atten #${channel} = ${levels[Number(channel) - 1]}dB\r\n` : undefined;
    },
  },
  'weinschel-8320': {
    terminator: '\r',
    channels: 1,
    answer(command, levels) {
      if (/^ATTN ALL \d+$/.test(command)) levels.fill(Number(command.slice(9)));
      return { '*IDN?': 'Weinschel,8320,0,1.0\r', 'ATTN? 1': `${levels[0].toFixed(2)}\r` }[command];
    },
  },
};
