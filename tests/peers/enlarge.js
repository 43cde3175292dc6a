// Writes a long uncompressed MCAP file with @mcap/core, from the types and first messages of a recording of the tracked vehicle.
// Usage: node enlarge.js RECORDING.mcap OUT.mcap SECONDS field|small
//   field: odometry and the driver at 50 Hz; a changing 400 x 400 map and a 640 x 480 colour camera at 10 Hz
//   small: odometry and the driver at 1 kHz
import { openSync, readFileSync, writeSync } from "node:fs";
import rosmsg from "@foxglove/rosmsg";
import serialization from "@foxglove/rosmsg2-serialization";
import { McapIndexedReader, McapWriter, TempBuffer } from "@mcap/core";

const [source, target, seconds, kind] = process.argv.slice(2);
const reader = await McapIndexedReader.Initialize({ readable: new TempBuffer(readFileSync(source)) });
const file = openSync(target, "wx");
let position = 0n;
const writer = new McapWriter({ writable: { position: () => position, write: async (bytes) => void (position += BigInt(writeSync(file, bytes))) } });
await writer.start({ profile: "ros2", library: "peer" });

async function open(topic, schema, message) {
  const schemaId = await writer.registerSchema(schema);
  const channelId = await writer.registerChannel({ topic, schemaId, messageEncoding: "cdr", metadata: new Map() });
  const encoder = new serialization.MessageWriter(parse(schema));
  const send = (logTime) => writer.addMessage({ channelId, sequence: 0, logTime, publishTime: logTime, data: encoder.writeMessage(message) });
  return { message, send };
}

const parse = (schema) => rosmsg.parse(Buffer.from(schema.data).toString(), { ros2: true });

async function copy(topic) {
  const { value } = await reader.readMessages({ topics: [topic] }).next();
  const schema = reader.schemasById.get(reader.channelsById.get(value.channelId).schemaId);
  return open(topic, schema, new serialization.MessageReader(parse(schema)).readMessage(value.data));
}

const [odometry, driver, map] = [await copy("/odom"), await copy("/cmd_vel_teleop"), await copy("/hazard_map")];
const frame = { name: "camera_msgs/msg/Frame", encoding: "ros2msg", data: Buffer.from("uint8[] data") };
const camera = await open("/camera", frame, { data: new Uint8Array(640 * 480 * 3).fill(7) });
Object.assign(map.message.info, { width: 400, height: 400, resolution: 0.05 });
Object.assign(map.message.info.origin.position, { x: -10, y: -10 });
map.message.data = new Int8Array(400 * 400);

const rate = kind === "field" ? 50 : 1000;
for (let step = 0; step < seconds * rate; step++) {
  const time = 1000_000_000_000n + (BigInt(step) * 1_000_000_000n) / BigInt(rate);
  odometry.message.header.stamp = map.message.header.stamp = { sec: Number(time / 1_000_000_000n), nanosec: Number(time % 1_000_000_000n) };
  const hasFrame = kind === "field" && step % 5 === 0;
  map.message.data[step % 399] ^= 100;
  for (const topic of hasFrame ? [odometry, driver, map, camera] : [odometry, driver]) await topic.send(time);
}
await writer.end();
