/**
 * Runs in the page, and lists what overlaps, is cut off or has no room. Lists and side panels may scroll
 * up and down, and a text may end in an ellipsis if a tooltip has all of it. Text on a canvas is not seen.
 */
export async function layoutFaults(): Promise<string[]> {
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  /** In pixels. */
  const [SLACK, SMALLEST_PLOT] = [1.5, 40];
  const root = [...document.querySelectorAll('dialog[open]')].at(-1) ?? document.body;
  const faults: string[] = [];
  const nameOf = (part: Element) =>
    `${part.getAttribute('aria-label') ?? part.getAttribute('class') ?? part.tagName}`;
  const shown = (selector: string) =>
    [...root.querySelectorAll<HTMLElement>(selector)].filter((part) => part.checkVisibility());

  for (const part of shown('main, .toolbar, .panel, .panel > header, .figures, .air-strip, .message p')) {
    if (part.scrollHeight > part.clientHeight + SLACK) faults.push(`too high: ${nameOf(part)}`);
  }
  for (const part of shown('main, .toolbar, .panel, .panel > header, .figures, .scrolls, .side')) {
    if (part.scrollWidth > part.clientWidth + SLACK) faults.push(`too wide: ${nameOf(part)}`);
  }
  for (const part of shown('.plot, .heat-map canvas, .u-over')) {
    const { width, height } = part.getBoundingClientRect();
    if (Math.min(width, height) < SMALLEST_PLOT) faults.push(`squeezed: ${nameOf(part)}`);
  }
  for (const field of shown('input:not([type="checkbox"], [type="radio"])')) {
    const hasTooltip = field.title.includes((field as HTMLInputElement).value);
    if (field.scrollWidth > field.clientWidth + SLACK && !hasTooltip)
      faults.push(`cut off: field ${nameOf(field)}`);
  }

  type Box = Record<'left' | 'right' | 'top' | 'bottom', number>;
  const common = (a: Box, b: Box): Box => ({
    left: Math.max(a.left, b.left),
    right: Math.min(a.right, b.right),
    top: Math.max(a.top, b.top),
    bottom: Math.min(a.bottom, b.bottom),
  });
  const isEmpty = ({ left, right, top, bottom }: Box) => Math.min(right - left, bottom - top) <= SLACK;

  /** What can be seen of a line of text. */
  function visiblePart(line: DOMRect, parent: Element, text: string): Box {
    // The letters fill less than their line.
    const margin = 0.18 * Math.min(line.height, line.width * 2, 40);
    let box: Box = {
      left: line.left,
      right: line.right,
      top: line.top + margin,
      bottom: line.bottom - margin,
    };
    for (let part: Element | null = parent; part && !isEmpty(box); part = part.parentElement) {
      const { overflowX, overflowY, textOverflow, contain } = getComputedStyle(part);
      const isPage = part === document.documentElement;
      if (overflowX === 'visible' && contain !== 'strict' && !isPage) continue;
      const frame = isPage ? new DOMRect(0, 0, innerWidth, innerHeight) : part.getBoundingClientRect();
      const cutAcross = box.left < frame.left - SLACK || box.right > frame.right + SLACK;
      const cutDown = box.top < frame.top - SLACK || box.bottom > frame.bottom + SLACK;
      const hasTooltip = part.closest('[title]')?.getAttribute('title')?.includes(text);
      if (cutAcross && !(textOverflow === 'ellipsis' && hasTooltip)) faults.push(`cut off: “${text}”`);
      if (cutDown && overflowY !== 'auto') faults.push(`cut off: “${text}”`);
      box = common(box, frame);
      if (part === root && root !== document.body) break;
    }
    return box;
  }

  const lines: { box: Box; node: Node; text: string }[] = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const [parent, text] = [node.parentElement, node.textContent?.trim()];
    if (!text || !parent?.checkVisibility() || parent.closest('option, textarea')) continue;
    const range = document.createRange();
    range.selectNode(node);
    for (const line of range.getClientRects()) {
      const box = visiblePart(line, parent, text);
      if (isEmpty(box)) continue;
      const under = lines.find((other) => other.node !== node && !isEmpty(common(other.box, box)));
      if (under) faults.push(`overlap: “${under.text}” and “${text}”`);
      lines.push({ box, node, text });
    }
  }
  return [...new Set(faults)];
}
