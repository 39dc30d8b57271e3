import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { TrainingStatus } from '../../bench/training/training-api.ts';
import type { Parameter } from '../../phy/receivers/weights.ts';
import { EmptyState } from '../controls/empty-state.tsx';
import { useTopic } from '../desk/topics.ts';
import { formatRate, formatShort } from '../format.ts';
import { SvgPlot } from '../plots/svg-plot.tsx';
import { Message } from '../shell/message-bar.tsx';
import { ResultPanel } from './result-panel.tsx';
import './train.css';
import { lossPlot, parameterPlot, validationPlot } from './training-plots.ts';

function Curves({ status }: { status: TrainingStatus }): JSX.Element {
  const { checks, snrDb = 0, lowSnrDb, layers = {} } = status;
  const last = checks[checks.length - 1];
  return (
    <div class="training">
      <section class="panel">
        <header>
          <h2>Validation BLER</h2>
          <span class="muted number clipped">
            {`${last.blockErrors > 0 ? formatRate(last.blockErrors / last.blocks) : 'No errors'} at ${last.layers} layers, ${formatShort(snrDb)} dB`}
            {lowSnrDb !== undefined && ` (1 block in 16 at ${formatShort(lowSnrDb)} dB)`}
          </span>
        </header>
        <SvgPlot label="Validation BLER over the stages" plot={validationPlot(status)} />
      </section>
      <section class="panel">
        <header>
          <h2>Loss</h2>
          <span class="muted clipped">Each stage has its own blocks and layers</span>
        </header>
        <SvgPlot label="Loss over the stages" plot={lossPlot(status)} />
      </section>
      <section class="panel training-parameters">
        <header>
          <h2>Parameters</h2>
        </header>
        <div>
          {(Object.entries(layers) as [Parameter, number[]][]).map(([name, values]) => (
            <SvgPlot key={name} label={`${name} over the layers`} plot={parameterPlot(name, values)} />
          ))}
        </div>
      </section>
    </div>
  );
}

export function TrainView(): JSX.Element {
  const training = useTopic('training');
  const { state, status, error, result } = training;

  // The status changes with every step, but the curves only with a validation.
  const curves = useMemo(() => status?.checks.length && <Curves status={status} />, [status?.checks.length]);

  function content(): JSX.Element {
    if (curves) return curves;
    if (state === 'running') {
      return (
        <EmptyState
          title="One moment"
          advice="The curves begin with the first stage, once the penalties and the SNR are found."
        />
      );
    }
    return (
      <EmptyState
        title="Train JCDDNet for a link"
        advice="Choose a link on the left, then press Train. It takes a minute or a few. Every preset comes with trained weights already."
      />
    );
  }

  return (
    <>
      {error && <Message kind="error" text={error} />}
      {!error && status && status.warnings.length > 0 && (
        <Message kind="warning" text={status.warnings.join('\n')} />
      )}
      {content()}
      {result && <ResultPanel {...training} result={result} />}
    </>
  );
}
