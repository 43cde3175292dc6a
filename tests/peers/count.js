// Reads every message of an uncompressed MCAP file with @mcap/core, as a stream or through its index, and prints how many there are.
// Usage: node count.js FILE stream|index
import { fstatSync, openSync, readSync } from "node:fs";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";

const file = openSync(process.argv[2]);
let messages = 0;
if (process.argv[3] === "stream") {
  const reader = new McapStreamReader();
  const buffer = Buffer.allocUnsafe(1 << 20);
  for (let size; (size = readSync(file, buffer)) > 0; ) {
    reader.append(buffer.subarray(0, size));
    for (let record; (record = reader.nextRecord()); ) messages += record.type === "Message";
  }
} else {
  const read = async (offset, size) => {
    const buffer = Buffer.allocUnsafe(Number(size));
    return buffer.subarray(0, readSync(file, buffer, 0, buffer.length, offset));
  };
  const reader = await McapIndexedReader.Initialize({ readable: { size: async () => BigInt(fstatSync(file).size), read } });
  for await (const message of reader.readMessages()) messages += message.type === "Message";
}
console.log(JSON.stringify({ messages }));
