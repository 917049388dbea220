// Reads the arrays that packing.py writes.
"use strict";

function bytesOf(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

async function unpack({ bytes, width, summed }) {
  const plain = await new Response(new Blob([bytesOf(bytes)]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
  const values = new { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[width](plain);
  for (let i = 1; summed && i < values.length; i++) values[i] += values[i - 1];
  return values;
}
