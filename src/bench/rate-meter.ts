const WINDOW_MS = 1000;

/** Events per second over the last second or so. */
export class RateMeter {
  private total = 0;
  /** Running totals at past moments, oldest first. */
  private readonly marks = [{ time: performance.now(), total: 0 }];

  add(count: number): void {
    this.total += count;
  }

  perSecond(): number {
    const { marks, total } = this;
    const time = performance.now();
    if (time - marks[marks.length - 1].time > WINDOW_MS / 10) marks.push({ time, total });
    while (marks.length > 1 && time - marks[1].time > WINDOW_MS) marks.shift();
    return (1000 * (total - marks[0].total)) / Math.max(1, time - marks[0].time);
  }
}
