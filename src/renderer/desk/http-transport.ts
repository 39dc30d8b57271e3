import type { Reply, Transport, WireValue } from '../../bench/desk/contract.ts';

const ARRAY_TYPES: Record<string, new (buffer: ArrayBuffer) => ArrayBufferView> = {
  Float32Array,
  Float64Array,
  Int32Array,
  Uint8Array,
};

function revive(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const wire = value as WireValue;
  if ('$number' in wire) return Number(wire.$number);
  if (!('$array' in wire)) return value;
  const text = atob(wire.base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new ARRAY_TYPES[wire.$array](bytes.buffer);
}

export const httpTransport: Transport = async (name, input) => {
  const token = encodeURIComponent(new URLSearchParams(location.search).get('token') ?? '');
  try {
    const response = await fetch(`/${token}/desk/${name}`, { method: 'POST', body: JSON.stringify(input) });
    const text = await response.text();
    return response.ok ? (JSON.parse(text, revive) as Reply) : { error: text };
  } catch {
    return {
      error: 'The bench does not answer. Check that `jcdd serve`, and any tunnel to it, is still up.',
    };
  }
};
