import { probeWaterfall } from './compare/waterfall.ts';
import { serve } from './thread.ts';

serve(() => ({ answer: probeWaterfall }));
