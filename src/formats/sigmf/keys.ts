import { distance } from 'fastest-levenshtein';
import { InputError } from '../../phy/input-error.ts';
import { foldName, likelyMeaning } from '../spelling.ts';
import { quote } from '../text.ts';

interface Section {
  /** Keys that decide which bytes are which samples: overlooking one would misread the recording. */
  decisive: string[];
  others: string[];
}

const core = (names: string): string[] => names.split(' ').map((name) => `core:${name}`);

const SECTIONS = {
  'the top level': { decisive: ['global', 'captures'], others: ['annotations'] },
  global: {
    decisive: core('datatype num_channels sample_rate offset dataset trailing_bytes sha512'),
    others: core(
      'version description author meta_doi data_doi recorder license hw metadata_only geolocation extensions collection',
    ),
  },
  'a capture': {
    decisive: core('sample_start header_bytes global_index'),
    others: core('frequency datetime geolocation length'),
  },
} satisfies Record<string, Section>;

const withoutNamespace = (key: string): string => key.slice(key.indexOf(':') + 1);

/**
 * SigMF lets other namespaces add any key, so an unknown key is refused only where it stands for a decisive one
 * that is absent. Other unknown core keys get a warning.
 */
export function checkKeys(
  object: object,
  section: keyof typeof SECTIONS,
  file: string,
  warn: (warning: string) => void,
): void {
  const { decisive, others } = SECTIONS[section];
  const known = [...decisive, ...others];
  for (const key of Object.keys(object)) {
    if (known.includes(key)) continue;
    const found = `${file}: ${section} has an unknown key ${quote(key)}`;
    const meant = decisive.find((candidate) => !(candidate in object) && standsFor(key, candidate));
    if (meant) throw new InputError(`${found}. Did you mean "${meant}"?`);
    const home = Object.entries(SECTIONS).find(([, keys]) => keys.decisive.includes(key))?.[0];
    // Some tools repeat the rate and the type in each capture.
    if (home && !core('sample_rate datatype').includes(key))
      throw new InputError(`${found}: it belongs in ${home}.`);
    if (key.includes(':') && !/^core:/i.test(key)) continue;
    const meaning = likelyMeaning(withoutNamespace(key), known.map(withoutNamespace));
    const spelt = known.find((candidate) => withoutNamespace(candidate) === meaning && candidate !== key);
    if (spelt) warn(`${found}, which is not used. Did you mean "${spelt}"?`);
    else if (key.includes(':')) warn(`${found}, which is not used.`);
  }
}

function standsFor(key: string, candidate: string): boolean {
  const typed = foldName(key.slice(0, 100));
  if (
    candidate === 'core:num_channels' &&
    /^(core:)?(n|num|numberof)?(chan(nel)?s?|antennas)(count)?$/.test(typed)
  ) {
    return typed !== 'channel';
  }
  const full = typed.includes(':') || !candidate.includes(':') ? typed : `core:${typed}`;
  return Math.min(distance(full, foldName(candidate)), distance(typed, foldName(candidate))) <= 2;
}
