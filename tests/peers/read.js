// Reads one bag file with code that is not ours, and prints each message as a line of JSON: its topic, type, time and leaf values.
// An MCAP file is read twice, as a stream and through its index, with every checksum checked, and the two must agree.
// Usage: node read.js FILE
import { deepStrictEqual, ok } from "node:assert";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import rosmsg from "@foxglove/rosmsg";
import serialization from "@foxglove/rosmsg2-serialization";
import { McapIndexedReader, McapStreamReader, TempBuffer } from "@mcap/core";

const run = (program, words, input) => execFileSync(program, words, { input, maxBuffer: 1 << 30 });
const decompressHandlers = { zstd: (bytes) => run("zstd", ["-dc"], bytes) };

async function readMcap(bytes) {
  const stream = new McapStreamReader({ decompressHandlers, validateCrcs: true });
  stream.append(bytes);
  const records = [];
  for (let record; (record = stream.nextRecord()); ) records.push(record);
  ok(stream.done(), "the file has no footer");
  const streamed = records.filter((record) => record.type === "Message").sort((a, b) => Number(a.logTime - b.logTime));

  const index = await McapIndexedReader.Initialize({ readable: new TempBuffer(bytes), decompressHandlers });
  const indexed = [];
  for await (const message of index.readMessages({ validateCrcs: true })) indexed.push(message);
  const keys = (messages) => messages.map((m) => `${m.logTime} ${m.channelId} ${Buffer.from(m.data).toString("base64")}`).sort();
  deepStrictEqual(keys(indexed), keys(streamed));

  const notes = {};
  for await (const { name, metadata } of index.readMetadata()) notes[name] = Object.fromEntries(metadata);
  const checksums = [index.dataSectionCrc, index.footer.summaryCrc];
  const messages = streamed.map(({ channelId, logTime, data }) => {
    const channel = index.channelsById.get(channelId);
    const schema = index.schemasById.get(channel.schemaId);
    const qos = channel.metadata.get("offered_qos_profiles");
    return { topic: channel.topic, type: schema.name, schema: Buffer.from(schema.data).toString(), qos, time: logTime, data };
  });
  const counted = Number(index.statistics?.messageCount);
  return { file: { profile: index.header.profile, chunks: index.chunkIndexes.length, counted, checksums, notes }, messages };
}

function readSqlite(path) {
  const query = `SELECT name AS topic, type, encoded_message_definition AS schema, CAST(timestamp AS TEXT) AS time, hex(data) AS data
    FROM messages JOIN topics ON topics.id = topic_id JOIN message_definitions ON topic_type = type ORDER BY timestamp, messages.id`;
  const rows = JSON.parse(run("sqlite3", ["-json", `file:${path}?immutable=1`, query]));
  return { file: {}, messages: rows.map((row) => ({ ...row, data: Buffer.from(row.data, "hex") })) };
}

// Numbers as doubles, and those that JSON lacks as text.
function leaves(value) {
  if (typeof value === "object") return Object.values(value).flatMap(leaves);
  if (typeof value === "string") return [value];
  return [Number.isFinite(Number(value)) ? Number(value) : String(value)];
}

const readers = new Map();
function decode({ schema, data }) {
  try {
    if (!readers.has(schema)) readers.set(schema, new serialization.MessageReader(rosmsg.parse(schema, { ros2: true })));
    return leaves(readers.get(schema).readMessage(data));
  } catch (error) {
    return [`not decoded: ${error.message}`];
  }
}

const path = process.argv[2];
const { file, messages } = path.endsWith(".db3")
  ? readSqlite(path)
  : await readMcap(path.endsWith(".zstd") ? run("zstd", ["-dc", path]) : readFileSync(path));
console.log(JSON.stringify(file));
for (const message of messages) {
  const { topic, type, qos, time } = message;
  console.log(JSON.stringify({ topic, type, qos, time: String(time), values: decode(message) }));
}
