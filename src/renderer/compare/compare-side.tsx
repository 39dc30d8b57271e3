import type { JSX } from 'preact';
import { NumberField } from '../controls/number-field.tsx';
import { useAnswer } from '../desk/answer.ts';
import { tell } from '../desk/requests.ts';
import { useTopic } from '../desk/topics.ts';
import { InstrumentSection, QuantityField, useInstrumentSweep } from '../radio/instrument-section.tsx';
import { LinkSection } from '../setup/link-section.tsx';
import { ReceiversSection } from '../setup/receivers-section.tsx';

const RANGE_FIELDS = { from: 'From', step: 'Step', to: 'To' } as const;

function PointLimits(): JSX.Element {
  const plan = useTopic('sweepPlan');
  return (
    <>
      <label
        class="field"
        title="A point ends when every receiver has this many block errors. 100 gives about ±20%."
      >
        <span>Errors a point</span>
        <NumberField
          label="Errors a point"
          value={plan.errors || undefined}
          placeholder="no target"
          onCommit={(errors = 0) => tell('planSweep', { errors })}
        />
      </label>
      <label class="field" title="A point ends here even with fewer errors">
        <span>Blocks at most</span>
        <NumberField
          label="Blocks at most"
          value={plan.blocks}
          onCommit={(blocks) => tell('planSweep', { blocks })}
        />
      </label>
    </>
  );
}

function SnrSweepSection(): JSX.Element {
  const setup = useTopic('setup');
  const plan = useTopic('sweepPlan');
  const suggested = useAnswer('suggestedRange', {}, { after: [setup] }).value;
  return (
    <section>
      <h2>
        Simulated sweep <span class="unit">of SNR (dB)</span>
      </h2>
      <QuantityField />
      <div class="range-fields">
        {(['from', 'step', 'to'] as const).map((key) => (
          <label key={key} title="Left empty, it follows the link">
            <small>{RANGE_FIELDS[key]}</small>
            <NumberField
              label={`${RANGE_FIELDS[key]} (dB)`}
              value={plan[key]}
              placeholder={String(suggested?.[key] ?? '')}
              onCommit={(value) => tell('planSweep', { [key]: value ?? null })}
            />
          </label>
        ))}
      </div>
      <PointLimits />
      <label class="field">
        <span>Seed</span>
        <NumberField
          label="Seed"
          value={setup.seed}
          step={1}
          onCommit={(seed = setup.seed) => tell('setSeed', { seed })}
        />
      </label>
    </section>
  );
}

export function CompareSide(): JSX.Element {
  return (
    <div class="setup">
      {useInstrumentSweep() ? (
        <InstrumentSection>
          <PointLimits />
        </InstrumentSection>
      ) : (
        <SnrSweepSection />
      )}
      <LinkSection />
      <ReceiversSection />
    </div>
  );
}
