import { buildLink, type Link, type LinkContent } from '../../phy/link.ts';

const MOST = 8;
const known = new Map<string, Link>();

/** A running sweep is read twice a second, and a long code takes longer than that to build. Only sizes may be read. */
export function linkShape({ name, settings, codes }: LinkContent): Link {
  const key = JSON.stringify([settings, codes]);
  const link = known.get(key) ?? buildLink({ name, settings, codes });
  known.delete(key);
  known.set(key, link);
  if (known.size > MOST) known.delete([...known.keys()][0]);
  return link;
}
