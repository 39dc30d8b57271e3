import type { JSX } from 'preact';
import { LinkSection } from './link-section.tsx';
import { ReceiversSection } from './receivers-section.tsx';
import './setup.css';
import { SourceSection } from './source-section.tsx';

export function SetupPanel(): JSX.Element {
  return (
    <div class="setup">
      <SourceSection />
      <LinkSection />
      <ReceiversSection />
    </div>
  );
}
