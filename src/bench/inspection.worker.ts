import { inspectBlock } from './block/inspection.ts';
import { serve } from './thread.ts';

serve(() => ({ answer: inspectBlock }));
