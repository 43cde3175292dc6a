// Writes the same messages as MCAP files of every layout, with code that is not ours. Message i is a Vector3 (i, -i, 0.5), at
// 1000 s + i ms, on /even or /odd. Usage: node write.js FOLDER COUNT CHUNK_BYTES
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import rosmsg from "@foxglove/rosmsg";
import serialization from "@foxglove/rosmsg2-serialization";
import { McapWriter, TempBuffer } from "@mcap/core";

const [folder, count, chunkSize] = [process.argv[2], Number(process.argv[3]), Number(process.argv[4])];
const definition = "float64 x\nfloat64 y\nfloat64 z\n";
const encoder = new serialization.MessageWriter(rosmsg.parse(definition, { ros2: true }));
const packWith = (compression) => (input) => ({ compression, compressedData: execFileSync(compression, ["-c"], { input }) });
const noSummary = { useStatistics: false, useSummaryOffsets: false, repeatSchemas: false, repeatChannels: false, useChunkIndex: false };

const layouts = {
  plain: {},
  zstd: { compressChunk: packWith("zstd") },
  lz4: { compressChunk: packWith("lz4") },
  unchunked: { useChunks: false },
  no_message_index: { useMessageIndex: false },
  no_chunk_index: { useChunkIndex: false },
  no_statistics: { useStatistics: false },
  no_channels_in_summary: { repeatSchemas: false, repeatChannels: false },
  no_summary: { ...noSummary, useAttachmentIndex: false, useMetadataIndex: false },
  by_topic: { order: (i, j) => (i % 2) - (j % 2) || i - j },
  reversed: { order: (i, j) => j - i },
  shuffled: { order: (i, j) => ((i * 7919) % 1009) - ((j * 7919) % 1009) },
};

for (const [name, { order, ...options }] of Object.entries(layouts)) {
  const file = new TempBuffer();
  const writer = new McapWriter({ writable: file, chunkSize, ...options });
  await writer.start({ profile: "ros2", library: "peer" });
  await writer.addMetadata({ name: "site", metadata: new Map([["weather", "rain"]]) });
  await writer.addAttachment({ name: "photo", mediaType: "image/png", logTime: 0n, createTime: 0n, data: new Uint8Array(20) });
  const schemaId = await writer.registerSchema({ name: "geometry_msgs/msg/Vector3", encoding: "ros2msg", data: Buffer.from(definition) });
  const channel = (topic) => writer.registerChannel({ topic, schemaId, messageEncoding: "cdr", metadata: new Map() });
  const channels = [await channel("/even"), await channel("/odd")];
  for (const i of [...Array(count).keys()].sort(order ?? ((a, b) => a - b))) {
    const logTime = 1000_000_000_000n + BigInt(i) * 1_000_000n;
    const data = encoder.writeMessage({ x: i, y: -i, z: 0.5 });
    await writer.addMessage({ channelId: channels[i % 2], sequence: 0, logTime, publishTime: logTime, data });
  }
  await writer.end();
  writeFileSync(`${folder}/${name}.mcap`, file.get());
}
