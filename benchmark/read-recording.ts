// Times opening and reading one recording, with the peak memory of the process.
// Usage: node benchmark/read-recording.ts FILE...
import { describeRecording } from '../src/formats/describe-recording.ts';
import { openRecording } from '../src/formats/open-recording.ts';

const started = performance.now();
const recording = await openRecording(process.argv.slice(2));
const opened = performance.now();
const { channels, samples } = describeRecording(recording);
const finished = performance.now();
recording.close();

console.log(
  [
    `${((channels * samples) / 1e6).toFixed(0)} million samples`,
    `open ${((opened - started) / 1000).toFixed(2)} s`,
    `read ${((finished - opened) / 1000).toFixed(2)} s`,
    `peak memory ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB`,
  ].join(', '),
);
