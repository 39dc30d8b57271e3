import { defineConfig } from 'vitest/config';

// The tests that sanitizers.test.ts runs again on the sanitized addon.
export default defineConfig({
  test: {
    include: [
      'test/native/arguments.test.ts',
      'test/phy/air/kernels.test.ts',
      'test/phy/channels/paths.test.ts',
      'test/phy/receivers/{baseline,clean-blocks,gradient,jcdd}.test.ts',
      'test/phy/transmit.test.ts',
    ],
    // Left out: variants that reach no further kernel code, and the long published codes.
    testNamePattern:
      /^(?!.*(decoupled|-idd|mmse-icdd[ ,]|mmse-icdd$|paper’s loss|soft loss|blocks of \S+\.(alist|qc|txt)))/,
    setupFiles: 'test/native/sanitized-kernels.ts',
    isolate: false,
    maxWorkers: 1,
    testTimeout: 120_000,
  },
});
