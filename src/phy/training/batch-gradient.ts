/**
 * The mean of the blocks' gradients, added in their order so that threads play no part. With `clip`, none counts
 * for more than that many times the median norm: a block on the edge of chaos can outweigh all the others.
 * Blocks whose gradient is not finite are left out; with most of them so, there is no gradient.
 */
export function batchGradient(gradients: Float64Array[], clip = Infinity): Float64Array | undefined {
  const norms = gradients.map((gradient) =>
    Math.sqrt(gradient.reduce((sum, value) => sum + value * value, 0)),
  );
  if (2 * norms.filter(Number.isFinite).length <= norms.length) return undefined;
  const moving = norms.filter((norm) => norm > 0 && norm < Infinity).sort((a, b) => a - b);
  const limit = clip * moving[moving.length >> 1];
  const mean = new Float64Array(gradients[0].length);
  gradients.forEach((gradient, block) => {
    if (!(norms[block] > 0 && norms[block] < Infinity)) return;
    const weight = Math.min(1, limit / norms[block]) / gradients.length;
    for (let i = 0; i < mean.length; i++) mean[i] += weight * gradient[i];
  });
  return mean;
}
