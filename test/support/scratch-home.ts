import { beforeEach, onTestFinished, vi } from 'vitest';
import { scratchFolder } from './scratch.ts';

/** Gives each test its own stored weights and checkpoints. */
export function useScratchHome(): void {
  beforeEach(() => {
    vi.stubEnv('JCDD_HOME', scratchFolder());
    onTestFinished(() => void vi.unstubAllEnvs());
  });
}
