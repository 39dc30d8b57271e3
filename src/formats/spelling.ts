import { distance } from 'fastest-levenshtein';

/** A name without what people vary freely: letter case, spaces, hyphens and underscores. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** The known name that a misspelt one most likely means, if any is close. */
export function likelyMeaning(name: string, known: readonly string[]): string | undefined {
  // 64qam is not a slip for 16qam.
  const digits = (text: string): string => text.replace(/\D/g, '');
  known = known.filter(
    (candidate) => !digits(name) || !digits(candidate) || digits(candidate) === digits(name),
  );
  const typed = foldName(name.slice(0, 100));
  const ranked = known
    .map((candidate) => ({ candidate, edits: distance(typed, foldName(candidate)) }))
    .sort((a, b) => a.edits - b.edits);
  const overlaps = (candidate: string): boolean =>
    Math.min(typed.length, candidate.length) >= 4 && (candidate.includes(typed) || typed.includes(candidate));
  return (
    ranked.find(({ edits }) => edits <= Math.max(Math.min(2, typed.length / 2), typed.length / 3)) ??
    ranked.find(({ candidate }) => overlaps(foldName(candidate)))
  )?.candidate;
}

/** The sentence that follows "X is unknown.": the likely meaning, or else all the choices. */
export function suggest(name: string, known: readonly string[]): string {
  const meaning = likelyMeaning(name, known);
  return meaning ? `Did you mean "${meaning}"?` : `Choose from: ${known.join(', ')}.`;
}
