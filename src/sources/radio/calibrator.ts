import type { Framed } from '../../phy/air/framed.ts';
import { PhaseCalibration } from './phase-calibration.ts';
import type { Calibration } from '../../store/radio-records.ts';

const PATIENCE_MS = 10_000;

/** The phase calibration of one run: none carries over, since a radio's phases are new at every start. */
export class Calibrator {
  private readonly antennas: number;
  private result: Calibration;
  private attempt?: { sums: PhaseCalibration; from: number; deadline: number };

  constructor(antennas: number, needed: boolean) {
    this.antennas = antennas;
    this.result = { state: needed && antennas > 1 ? 'uncalibrated' : 'unneeded' };
  }

  status(time: number): Calibration {
    if (this.attempt && time > this.attempt.deadline) {
      this.expire(`Too few bursts were found in ${PATIENCE_MS / 1000} s to calibrate: get a lock first.`);
    }
    return this.result;
  }

  /** Measures on the bursts from sample `from` of the stream. */
  begin(from: number, time: number): void {
    if (this.result.state === 'unneeded') return;
    this.attempt = { sums: new PhaseCalibration(this.antennas), from, deadline: time + PATIENCE_MS };
    this.result = { state: 'measuring' };
  }

  add(bursts: Framed[]): void {
    if (!this.attempt) return;
    const { sums, from } = this.attempt;
    for (const burst of bursts) if (burst.kind === 'found' && burst.at >= from) sums.add(burst);
    if (!sums.complete) return;
    try {
      this.result = { state: 'calibrated', phases: sums.phases() };
      this.attempt = undefined;
    } catch (error) {
      this.expire((error as Error).message);
    }
  }

  /** A calibration that was taken stays true of the run. */
  abandon(): void {
    if (this.attempt) this.expire('The run ended before the calibration did.');
  }

  expire(reason: string): void {
    if (this.result.state !== 'calibrated' && this.result.state !== 'measuring') return;
    this.result = { state: 'uncalibrated', reason };
    this.attempt = undefined;
  }
}
