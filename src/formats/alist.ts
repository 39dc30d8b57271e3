import type { ParityMatrix } from '../phy/codes/parity-matrix.ts';
import { LIMITS } from '../phy/limits.ts';
import { NumberLines } from './number-lines.ts';

/** MacKay's alist, padded with zeros or not. Its two halves must describe the same matrix. */
export function parseAlist(text: string, name: string): ParityMatrix {
  const lines: NumberLines = new NumberLines(text, name);
  const sizes = lines.take('the numbers of bits and checks');
  if (sizes.length === 3 && sizes[2] > 2) {
    lines.refuse(`this is a non-binary code over GF(${sizes[2]}); only binary codes can be used`);
  }
  const [n, m] = sizes;
  if (sizes.length !== 2 || n < 1 || m < 1)
    lines.refuse('an alist starts with two numbers, of bits and of checks');
  if (Math.max(n, m) > LIMITS.codeLength) {
    lines.refuse(`the code has ${n} bits and ${m} checks; the limit for each is ${LIMITS.codeLength}`);
  }
  const largest = lines.take('the largest degrees');
  if (largest.length !== 2) lines.refuse('expected two numbers, the largest degrees of a bit and of a check');

  const bitDegrees = readDegrees(lines, 'bit', n, largest[0]);
  const checkDegrees = readDegrees(lines, 'check', m, largest[1]);
  const heavy = checkDegrees.findIndex((degree) => degree > LIMITS.checkDegree);
  if (heavy >= 0) {
    lines.refuse(`check ${heavy + 1} has degree ${checkDegrees[heavy]}; the limit is ${LIMITS.checkDegree}`);
  }
  const [bitEdges, checkEdges] = [bitDegrees, checkDegrees].map((list) => list.reduce((a, b) => a + b));
  if (bitEdges !== checkEdges) {
    lines.refuse(`the bits' degrees add up to ${bitEdges}, but the checks' to ${checkEdges}`);
  }

  const checks = checkDegrees.map((): number[] => []);
  const readNeighbours = neighbourReader(lines);
  bitDegrees.forEach((degree, bit) => {
    for (const check of readNeighbours(`bit ${bit + 1}`, degree, m)) checks[check].push(bit);
  });
  checkDegrees.forEach((degree, check) => {
    const stated = readNeighbours(`check ${check + 1}`, degree, n);
    const stray = stated.find((bit) => !checks[check].includes(bit));
    if (stray !== undefined) {
      lines.refuse(`check ${check + 1} lists bit ${stray + 1}, but that bit's line does not list the check`);
    }
  });
  for (let rest = lines.next(); rest; rest = lines.next()) {
    if (rest.some((value) => value !== 0)) lines.refuse(`there is more after the last of the ${m} checks`);
  }
  return { n, checks: checks.filter((check) => check.length > 0) };
}

/** Some writers wrap these long lines. */
function readDegrees(lines: NumberLines, node: string, count: number, largest: number): number[] {
  const degrees: number[] = [];
  while (degrees.length < count) {
    for (const degree of lines.take(`the degrees of all ${count} ${node}s`)) degrees.push(degree);
  }
  if (degrees.length !== count)
    lines.refuse(`expected ${count} ${node} degrees, but found ${degrees.length}`);
  const wrong = degrees.findIndex((degree) => degree < 0 || degree > largest);
  if (wrong >= 0) {
    lines.refuse(`${node} ${wrong + 1} has degree ${degrees[wrong]}, but the largest is given as ${largest}`);
  }
  return degrees;
}

/** Reads a node's line and counts its neighbours from 0. A node of degree 0 has a blank line, or only padding. */
function neighbourReader(lines: NumberLines): (node: string, degree: number, range: number) => number[] {
  let paddingLinesDue = 0;
  return (node, degree, range) => {
    if (degree === 0) {
      paddingLinesDue++;
      return [];
    }
    let listed: number[];
    do listed = lines.take(`the line of ${node}`).filter((index) => index !== 0);
    while (listed.length === 0 && paddingLinesDue-- > 0);
    paddingLinesDue = 0;
    if (listed.length !== degree) {
      lines.refuse(
        `${node} has degree ${degree}, but its line lists ${listed.length} (indices count from 1)`,
      );
    }
    const outside = listed.find((index) => index < 1 || index > range);
    if (outside !== undefined) lines.refuse(`${node} lists ${outside}, which is not between 1 and ${range}`);
    if (new Set(listed).size !== degree) lines.refuse(`${node} lists the same index twice`);
    return listed.map((index) => index - 1);
  };
}
